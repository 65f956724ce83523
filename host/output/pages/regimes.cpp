#include "shoal/regimes.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

Values shift_sizes(const RegimesResult& result) {
  return present_values(column_of(result.shifts, &RegimeShift::size));
}

std::vector<TextTable> regimes_tables(const RegimesResult& result) {
  constexpr std::size_t most_terminal_stocks = 12;
  TextTable models;
  for (const ModelShare& row : result.models) {
    models.add({{"model", row.model},
                {"best for", row.stocks},
                {"share", row.share, shown_percent},
                {"mean weight", row.mean_weight, shown_percent},
                {"corrected share", row.corrected_share, shown_percent}});
  }
  TextTable stocks{"Stocks", result.stocks.size() <= most_terminal_stocks ? most_terminal_stocks
                                                                          : TextTable::only_in_report};
  for (const StockRegimes& row : result.stocks) {
    stocks.add({{"stock", row.stock},
                {"from", row.first_year},
                {"to", row.last_year},
                {"best", row.best},
                {"AICc margin", row.margin},
                {"breakpoints", row.breakpoints}});
  }
  TextTable test{"Simulation test: how each true model was classified"};
  for (const Reclassification& row : result.classification) {
    std::vector<TextCell> cells{{"true model", row.truth}};
    for (const ProductionModel model : production_models)
      cells.emplace_back(name_of(model), row.shares[model], shown_percent);
    cells.emplace_back("floored", row.floored, shown_percent);
    test.add(cells);
  }
  return {models, stocks, test};
}

Page regimes_page(const RegimesResult& result) {
  const auto share = [&](ProductionModel model) {
    return result.models.at(static_cast<std::size_t>(model)).share;
  };
  const Values sizes = shift_sizes(result);
  const int rises = count_where(sizes, [](double size) { return size > 0; });
  Page page{.title = fmt::format("Productivity regimes: {}", counted(result.stocks.size(), "stock")),
            .tables = regimes_tables(result)};
  page.conclusion = {
      fmt::format("Production shifts between regimes in {} of the stocks (the regimes and mixed models). It "
                  "follows biomass alone in {}, and looks random in {}.",
                  shown_percent(share(ProductionModel::regimes) + share(ProductionModel::mixed)),
                  shown_percent(share(ProductionModel::abundance)),
                  shown_percent(share(ProductionModel::random))),
      fmt::format("Of {}, {} went up and {} down.", counted(sizes.size(), "shift"), rises,
                  std::ssize(sizes) - rises)};
  if (result.classification.empty())
    page.notes = {
        "The classifier makes mistakes; --replicates 100 measures how often, and corrects the shares."};
  return page;
}

Figure shift_figure(const Values& sizes) {
  constexpr double reach = 5;
  constexpr double width = 0.5;
  Values counts(static_cast<std::size_t>(2 * reach / width));
  for (const double size : sizes)
    counts[static_cast<std::size_t>((std::clamp(size, -reach, reach - 1e-9) + reach) / width)] += 1;
  Panel panel{.y = {.low = 0, .whole = true}};
  panel.bars(-reach, width, counts, {colour::sky, "shifts"});
  panel.vertical_rule(0, guide());
  return {"shift-sizes",
          "The sizes of the shifts. The end bars also hold those beyond them.",
          {"Change in production (multiples of the stock's mean production)", "Number of shifts", {panel}}};
}

Panel models_panel(const StockRegimes& stock, const FittedProduction& series) {
  using enum ProductionModel;
  const Values years = counting_from(stock.first_year, series.production.size());
  Panel panel{.title = stock.stock, .x = year_axis()};
  for (const int year : stock.breakpoints) panel.vertical_rule(year - 0.5, guide("breakpoint"));
  panel.points(years, series.production, {.colour = colour::grey, .legend = "observed", .size = 0.5});
  for (const auto& [model, paint] : {std::pair(random, colour::black), std::pair(abundance, colour::blue),
                                     std::pair(regimes, colour::orange), std::pair(mixed, colour::green)}) {
    if (series.fitted[model].empty()) continue;
    panel.line(years, series.fitted[model],
               {.colour = paint, .legend = name_of(model), .size = stock.best == model ? 1.4 : 0.5});
  }
  return panel;
}

Figures regimes_figures(const RegimesResult& result) {
  Figures figures;
  if (const Values sizes = shift_sizes(result); !sizes.empty()) figures.push_back(shift_figure(sizes));
  Chart chart{.x_label = "Year",
              .y_label = "Surplus production (the input's unit a year)",
              .columns = 2,
              .panel_height = 80};
  for (std::size_t i = 0; i < result.stocks.size(); ++i)
    chart.panels.push_back(models_panel(result.stocks[i], result.series.at(i)));
  add_paged(figures, "models", "Each stock's production, with the fitted models. The best is drawn thicker.",
            std::move(chart));
  return figures;
}

}  // namespace

Output output_of(const RegimesResult& result) {
  return with_tables(
      presentation_of("regimes", result, regimes_page, regimes_figures),
      {csv_file("classification.csv", result.classification), csv_file("models.csv", result.models),
       csv_file("stocks.csv", result.stocks), csv_file("shifts.csv", result.shifts), left_out_file(result)});
}

}  // namespace shoal
