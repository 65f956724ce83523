#include "shoal/catch_msy.hpp"

#include "host/output/pages/exploitation.hpp"
#include "host/output/presentation.hpp"

namespace shoal {
namespace {

std::string yield_conclusion(const std::vector<StockYield>& stocks) {
  if (stocks.size() > 1)
    return fmt::format("In their last year the stocks are {}.", class_counts(stocks, &StockYield::status));
  const StockYield& stock = stocks.at(0);
  return fmt::format(
      "{} can yield about {} a year. In {} its biomass was about {} of that at maximum yield: {}.",
      stock.stock, clean_text(shown(stock.msy) + " " + stock.unit), stock.last_year, shown(stock.b_over_bmsy),
      class_style(stock.status).legend);
}

Page catch_msy_page(const CatchMsyResult& result) {
  TextTable table{.terminal_rows = 40};
  for (const StockYield& row : result.stocks) {
    table.add({{"stock", row.stock},
               {"resilience", row.resilience},
               {"MSY", row.msy},
               {"95% from", row.msy_low},
               {"to", row.msy_high},
               {"year", row.last_year},
               {"B/Bmsy", row.b_over_bmsy},
               {"status", row.status},
               {"viable pairs", row.viable}});
  }
  return {.title = fmt::format("Catch-MSY: {}, {} in each pass", counted(result.stocks.size(), "stock"),
                               counted(result.settings.draws, "draw")),
          .conclusion = {yield_conclusion(result.stocks)},
          .tables = {table},
          .notes = {"The assumed final depletion, which follows from the last catch, largely dictates the "
                    "status; catch_msy.final sets it."}};
}

Figures catch_msy_figures(const CatchMsyResult& result) {
  Chart status{
      .x_label = "Year", .y_label = "Biomass over that at maximum yield", .columns = 2, .panel_height = 90};
  for (const auto& rows : grouped(result.years, &YearDepletion::stock)) {
    const Values years = column_of(rows, &YearDepletion::year);
    Panel& panel = status.panels.emplace_back(yearly_panel(rows.front()->stock));
    panel.band(years, column_of(rows, &YearDepletion::low), column_of(rows, &YearDepletion::high),
               {colour::pale_sky, "95% of viable paths"});
    panel.line(years, column_of(rows, &YearDepletion::b_over_bmsy), {colour::blue, "median"});
    panel.horizontal_rule(
        0.5, {.colour = colour::red, .legend = "overexploited below", .dashed = true, .size = 0.7});
  }
  Chart pairs{.x_label = "Growth rate r (per year)",
              .y_label = "Capacity K (the catch's unit)",
              .columns = 2,
              .panel_height = 90};
  for (const auto& rows : grouped(result.pairs, &ViablePair::stock)) {
    Panel& panel = pairs.panels.emplace_back(Panel{.title = rows.front()->stock});
    panel.points(column_of(rows, &ViablePair::r), column_of(rows, &ViablePair::capacity),
                 {.colour = colour::blue, .legend = "viable pair", .size = 0.4});
  }
  Figures figures;
  add_paged(figures, "status", "B/Bmsy through time.", std::move(status));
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
