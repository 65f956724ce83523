#include "shoal/catch_msy.hpp"

#include "host/analyses/catch_only/page_depletion.hpp"
#include "host/analyses/common/page_exploitation.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

Names one_yield_conclusion(const StockYield& stock, const std::string& name) {
  const std::string status =
      class_in_range(stock.b_over_bmsy, stock.b_over_bmsy_low, stock.b_over_bmsy_high, "median");
  return {fmt::format("From its catches, the maximum sustainable yield of {} is estimated as {} a year (95% "
                      "of draws: {} to {}).",
                      name, clean_text(shown(stock.msy) + " " + stock.unit), shown(stock.msy_low),
                      shown(stock.msy_high)),
          fmt::format("In {} its B/Bmsy is estimated as {} (95% of draws: {} to {}): {}.", stock.last_year,
                      shown(stock.b_over_bmsy), shown(stock.b_over_bmsy_low), shown(stock.b_over_bmsy_high),
                      status)};
}

Names yield_conclusion(const CatchMsyResult& result) {
  const std::vector<StockYield>& stocks = result.stocks;
  const auto is_unsure = [](const StockYield& row) {
    return spans_classes(row.b_over_bmsy_low, row.b_over_bmsy_high);
  };
  Names conclusion{
      fmt::format("By their median B/Bmsy in the last year, the stocks are {}. For {} the 95% range reaches "
                  "into another class.",
                  class_counts(stocks, &StockYield::status),
                  share_in_words(count_where(stocks, is_unsure), stocks.size(), "stock"))};
  if (stocks.size() == 1)
    conclusion = one_yield_conclusion(stocks[0], StockNames(result).in_full(stocks[0].stock));
  conclusion.push_back(fmt::format(
      "The status is largely dictated by the final depletion that was assumed{}.",
      result.settings.final_depletion ? "" : ", which follows from the last catch; catch_msy.final sets it"));
  conclusion.emplace_back(catch_only_caveat);
  return conclusion;
}

Page catch_msy_page(const CatchMsyResult& result) {
  TextTable table{.terminal_rows = 40};
  for (const StockYield& row : result.stocks) {
    table.add({{"stock", row.stock},
               TextCell("resilience", row.resilience).if_room(),
               {"MSY", row.msy},
               {"95% from", row.msy_low},
               {"to", row.msy_high},
               TextCell("year", row.last_year).if_room(),
               {"B/Bmsy", row.b_over_bmsy},
               {"95% from", row.b_over_bmsy_low},
               {"to", row.b_over_bmsy_high},
               {"exploited", row.status},
               TextCell("viable pairs of r and K", row.viable).if_room()});
  }
  return {.title = fmt::format("Catch-MSY: {}, {} in each pass", counted(result.stocks.size(), "stock"),
                               counted(result.settings.draws, "draw")),
          .conclusion = yield_conclusion(result),
          .tables = {table},
          .method = {fmt::format(
              "This is the method of Martell and Froese (2013), as Rosenberg et al. (2014) varied it. "
              "Pairs of growth rate r and capacity K were drawn from their priors, and kept if Schaefer's "
              "model survived the catches and ended at the assumed depletion. MSY is the geometric mean of "
              "rK/4. {} The ranges are those of the draws that were kept, and hold only if the priors do.",
              class_limits_sentence())}};
}

Figures catch_msy_figures(const CatchMsyResult& result) {
  std::vector<YieldRange> yields;
  yields.reserve(result.stocks.size());
  for (const StockYield& stock : result.stocks) yields.push_back({stock.msy, stock.msy_low, stock.msy_high});
  Figures figures = depletion_figures(
      result.years, yields,
      {.estimate = "median", .paths = "95% of viable paths", .draws = "95% of viable draws"});
  Chart pairs = small_panels("Growth rate r (per year)", "Capacity K (the catch's unit)");
  for (const auto& rows : grouped(result.pairs, &ViablePair::stock)) {
    Panel& panel = pairs.panels.emplace_back(Panel{.title = rows.front()->stock});
    panel.points(column_of(rows, &ViablePair::r), column_of(rows, &ViablePair::capacity),
                 {.colour = colour::blue, .legend = "viable pair", .size = 0.4});
  }
  add_paged(figures, "viable-pairs", "A sample of the pairs of r and K that the catches allow.",
            std::move(pairs));
  return figures;
}

}  // namespace

Output output_of(const CatchMsyResult& result) {
  return with_tables(presentation_of("data-poor catch-msy", result, catch_msy_page, catch_msy_figures),
                     {csv_file("stocks.csv", result.stocks), csv_file("years.csv", result.years),
                      csv_file("viable_pairs.csv", result.pairs), left_out_file(result)});
}

}  // namespace shoal
