#include "host/analyses/regimes/page.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

/// Lists the years of the stock's shifts, as in "1990, 2005 (provisional)".
std::string shift_years(const StockRegimes& stock) {
  Names years;
  for (std::size_t i = 0; i < stock.breakpoints.size(); ++i)
    years.push_back(
        fmt::format("{}{}", stock.breakpoints[i], stock.provisional.at(i) ? " (provisional)" : ""));
  return joined(years, ", ");
}

TextTable best_models_table(std::string title, const char* measure, const std::vector<BestModels>& rows) {
  TextTable table{std::move(title)};
  for (const BestModels& row : rows) {
    std::vector<TextCell> cells{
        {"stocks that are", row.category},
        TextCell(measure, fmt::format("{} to {}", shown(row.low), shown(row.high))).if_room(),
        {"number", row.stocks}};
    for (const ProductionModel model : production_models)
      cells.emplace_back(name_of(model), row.shares[model], shown_percent);
    table.add(cells);
  }
  return table;
}

void add_breakdown(Page& page, const RegimesResult& result) {
  const int mixed =
      count_where(result.stocks, [](const StockRegimes& row) { return present(row.mixed_from_shifts); });
  if (mixed > 0) {
    page.conclusion.push_back(fmt::format(
        "In the {} where the mixed model is best, the shifts account for {} of the variance that it "
        "explains{}, and biomass for the rest.",
        mixed == 1 ? "stock" : counted(mixed, "stock"), shown_percent(result.mixed_from_shifts),
        mixed == 1 ? "" : ", on average"));
  }
  if (result.by_variability.empty()) return;
  page.tables.push_back(
      best_models_table("The best model by status in the last year", "B/Bmsy", result.by_status));
  page.tables.push_back(
      best_models_table("The best model by the variability of biomass", "CV", result.by_variability));
  if (present(result.variability_p)) {
    page.conclusion.push_back(fmt::format("{} with the variability of biomass (Kruskal-Wallis P = {}).",
                                          result.variability_p <= setting::default_significance
                                              ? "The best model differs"
                                              : "This does not show that the best model differs",
                                          shown_p(result.variability_p)));
  }
  const auto from = [&](StatusSource source) {
    return count_where(result.stocks, [&](const StockRegimes& row) { return row.status_source == source; });
  };
  if (from(StatusSource::assessed) == std::ssize(result.stocks)) return;
  page.notes.push_back(fmt::format(
      "Status rests on the abundance model's own Bmsy for {}, which is doubtful where that model is not "
      "the best, and is unknown for {}. A column bmsy or bbmsy gives the assessed one.",
      counted(from(StatusSource::fitted), "stock"), from(StatusSource::none)));
}

std::vector<TextTable> regimes_tables(const RegimesResult& result) {
  constexpr std::size_t most_terminal_stocks = 12;
  TextTable models{"The best model of production, counting provisional shifts"};
  for (const ModelShare& row : result.models) {
    models.add({{"model", row.model},
                {"stocks", row.stocks},
                {"share", row.share, shown_percent},
                {"mean AICc weight", row.mean_weight, shown_percent},
                {"share corrected for mistakes", row.corrected_share, shown_percent}});
  }
  TextTable stocks{"Stocks", result.stocks.size() <= most_terminal_stocks ? most_terminal_stocks
                                                                          : TextTable::only_in_report};
  for (const StockRegimes& row : result.stocks) {
    stocks.add({{"stock", row.stock},
                {"from", row.first_year},
                {"to", row.last_year},
                {"best model", row.best},
                {"its lead in AICc", row.margin},
                {"shifts", shift_years(row)}});
  }
  TextTable test{"Simulation test: how each true model was classified"};
  for (const Reclassification& row : result.classification) {
    std::vector<TextCell> cells{{"true model", row.truth}};
    for (const ProductionModel model : production_models)
      cells.emplace_back(name_of(model), row.shares[model], shown_percent);
    cells.emplace_back("runs in which biomass had to be held up", row.floored, shown_percent);
    test.add(cells);
  }
  return {models, stocks, test};
}

std::string one_stock_sentence(const StockRegimes& stock, const std::string& name) {
  // Models within two units of AICc have about the same support.
  constexpr double clear_margin = 2;
  if (stock.best_is_provisional()) {
    return fmt::format(
        "No shift of production is confirmed in {}. The {} model fits best, but only by {}: {}.", name,
        name_of(stock.best), counted(stock.breakpoints.size(), "provisional shift"),
        in_words(labels_of(stock.breakpoints, std::identity())));
  }
  return fmt::format("The {} model fits the production of {} best, by {} in AICc{}.", name_of(stock.best),
                     name, shown(stock.margin),
                     stock.margin < clear_margin ? ", which is too little to rule out the next" : "");
}

std::string several_stocks_sentence(const std::vector<StockRegimes>& stocks) {
  const auto best_for = [&](ProductionModel model) {
    return count_where(stocks, [&](const StockRegimes& stock) { return stock.best == model; });
  };
  const int shifting = count_where(stocks, std::mem_fn(&StockRegimes::best_has_shifts));
  const int provisional = count_where(stocks, std::mem_fn(&StockRegimes::best_is_provisional));
  return fmt::format(
      "In {} the best model has a confirmed shift of production (the regimes and mixed models). In {} it "
      "has only provisional shifts, in {} production follows biomass alone, and in {} it is random.",
      share_in_words(shifting - provisional, stocks.size(), "stock"), provisional,
      best_for(ProductionModel::abundance), best_for(ProductionModel::random));
}

Names regimes_conclusion(const RegimesResult& result) {
  const StockRegimes& first = result.stocks.at(0);
  Names conclusion{result.stocks.size() == 1
                       ? one_stock_sentence(first, StockNames(result).in_full(first.stock))
                       : several_stocks_sentence(result.stocks)};
  const auto confirmed = [&](double direction) {
    return count_where(result.shifts, [&](const RegimeShift& shift) {
      return !shift.provisional && direction * shift.size > 0;
    });
  };
  const int provisional = count_where(result.shifts, std::mem_fn(&RegimeShift::provisional));
  if (provisional < std::ssize(result.shifts)) {
    conclusion.push_back(fmt::format("Of {}, {} went up and {} down.",
                                     counted(result.shifts.size() - provisional, "confirmed shift"),
                                     confirmed(1), confirmed(-1)));
  }
  if (provisional > 0) {
    conclusion.push_back(fmt::format(
        "{} {} provisional: with under {} years since, a few odd years may be all there is to {}.",
        counted(provisional, "shift"), agreeing(provisional, "is", "are"), result.settings.cutoff,
        agreeing(provisional, "it", "them")));
  }
  return conclusion;
}

Page regimes_page(const RegimesResult& result) {
  Page page{
      .title = fmt::format("Productivity regimes: {}", counted(result.stocks.size(), "stock")),
      .conclusion = regimes_conclusion(result),
      .tables = regimes_tables(result),
      .method = {fmt::format(
          "After Vert-pre et al. (2013), four models of each stock's surplus production were compared by "
          "AICc: one mean (random), Fox's curve of biomass (abundance), a mean for each regime (regimes), "
          "and Fox's curve with a level for each regime (mixed). Shifts were found by the sequential t "
          "test of Rodionov (2004), with a cut-off of {} years and a significance of {}. One with fewer "
          "years after it is provisional, and is fitted like the rest.",
          result.settings.cutoff, result.settings.p)}};
  if (result.classification.empty())
    page.notes = {
        fmt::format("The classifier makes mistakes; {} measures how often, and corrects the shares.",
                    option("--replicates", "100"))};
  add_breakdown(page, result);
  return page;
}

}  // namespace

Output output_of(const RegimesResult& result) {
  return with_tables(presentation_of("regimes", result, regimes_page, regimes_figures),
                     {csv_file("classification.csv", result.classification),
                      csv_file("models.csv", result.models), csv_file("stocks.csv", result.stocks),
                      csv_file("shifts.csv", result.shifts), csv_file("by_status.csv", result.by_status),
                      csv_file("by_variability.csv", result.by_variability), left_out_file(result)});
}

}  // namespace shoal
