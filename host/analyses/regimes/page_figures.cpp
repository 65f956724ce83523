#include "host/analyses/regimes/page.hpp"

namespace shoal {
namespace {

constexpr std::array model_colours{
    std::pair(ProductionModel::random, colour::black), std::pair(ProductionModel::abundance, colour::blue),
    std::pair(ProductionModel::regimes, colour::orange), std::pair(ProductionModel::mixed, colour::green)};

Panel best_models_panel(std::string title, const std::vector<BestModels>& rows) {
  Panel panel{.title = std::move(title), .x = {0, 1}};
  for (const BestModels& row : rows) {
    const auto y = static_cast<double>(panel.y.categories.size());
    panel.y.categories.push_back(fmt::format("{} ({})", row.category, row.stocks));
    double edge = 0;
    for (const auto& [model, paint] : model_colours) {
      panel.box(edge, y - 0.4, edge + row.shares[model], y + 0.4, {paint, name_of(model)});
      edge += row.shares[model];
    }
  }
  return panel;
}

Figure best_models_figure(const RegimesResult& result) {
  Chart chart{.x_label = "Share of the stocks"};
  if (!result.by_status.empty())
    chart.panels.push_back(best_models_panel("By status in the last year", result.by_status));
  chart.panels.push_back(best_models_panel("By the variability of biomass", result.by_variability));
  return {"best-models", "The best model in each class of stocks, whose number is in brackets.", chart};
}

Figure shift_figure(const std::vector<RegimeShift>& shifts) {
  constexpr double limit = 5;
  constexpr double width = 0.5;
  Values all(static_cast<std::size_t>(2 * limit / width));
  Values confirmed(all.size());
  for (const RegimeShift& shift : shifts) {
    if (!present(shift.size)) continue;
    const auto bar =
        static_cast<std::size_t>((std::clamp(shift.size, -limit, limit - width / 2) + limit) / width);
    all[bar] += 1;
    if (!shift.provisional) confirmed[bar] += 1;
  }
  Panel panel{.y = {.low = 0, .whole = true}};
  panel.bars(-limit, width, all, {colour::pale_grey, "provisional"});
  panel.bars(-limit, width, confirmed, {colour::blue, "confirmed"});
  panel.vertical_rule(0, guide());
  return {"shift-sizes",
          "The sizes of the shifts. The end bars also hold those beyond them.",
          {"Change in production (multiples of the stock's mean production)", "Number of shifts", {panel}}};
}

Panel models_panel(const StockRegimes& stock, const FittedProduction& series) {
  const Values years = counting_from(stock.first_year, series.production.size());
  Panel panel{.title = stock.stock, .x = year_axis()};
  for (std::size_t i = 0; i < stock.breakpoints.size(); ++i) {
    const Style confirmed{.colour = colour::red, .legend = "confirmed shift", .size = 0.7};
    panel.vertical_rule(stock.breakpoints[i] - 0.5,
                        stock.provisional.at(i) ? guide("provisional shift") : confirmed);
  }
  panel.points(years, series.production, {.colour = colour::grey, .legend = "observed", .size = 0.5});
  for (const auto& [model, paint] : model_colours) {
    if (series.fitted[model].empty()) continue;
    panel.line(years, series.fitted[model],
               {.colour = paint, .legend = name_of(model), .size = stock.best == model ? 1.4 : 0.5});
  }
  return panel;
}

Style period_style(const StockRegimes& stock, std::size_t period) {
  constexpr double size = 0.7;
  if (period > 0 && stock.provisional.at(period - 1))
    return {
        .colour = colour::grey, .legend = "after a provisional shift", .symbol = Symbol::ring, .size = size};
  const std::array<Style, 3> styles{
      {{.colour = colour::orange, .legend = "first regime", .size = size},
       {.colour = colour::green, .legend = "second", .symbol = Symbol::square, .size = size},
       {.colour = colour::purple, .legend = "later ones", .symbol = Symbol::triangle, .size = size}}};
  return styles.at(std::min(period, styles.size() - 1));
}

Panel biomass_panel(const StockRegimes& stock, const FittedProduction& series) {
  Panel panel{.title = stock.stock, .x = {.low = 0}};
  panel.horizontal_rule(0, guide());
  Values biomass;
  Values curve;
  for (const std::size_t t : rising_order(series.biomass)) {
    biomass.push_back(series.biomass[t]);
    curve.push_back(series.fitted[ProductionModel::abundance].at(t));
  }
  panel.line(biomass, curve, {colour::blue, "abundance model"});
  std::vector<Values> period_biomass(stock.breakpoints.size() + 1);
  std::vector<Values> period_production(period_biomass.size());
  for (int t = 0; t < std::ssize(series.biomass); ++t) {
    const int period = count_where(stock.breakpoints, [&](int year) { return year <= stock.first_year + t; });
    period_biomass[period].push_back(series.biomass[t]);
    period_production[period].push_back(series.production.at(t));
  }
  for (std::size_t period = 0; period < period_biomass.size(); ++period)
    panel.points(period_biomass[period], period_production[period], period_style(stock, period));
  return panel;
}

}  // namespace

Figures regimes_figures(const RegimesResult& result) {
  Figures figures;
  if (!result.shifts.empty()) figures.push_back(shift_figure(result.shifts));
  if (!result.by_variability.empty()) figures.push_back(best_models_figure(result));
  Chart by_year{.x_label = "Year",
                .y_label = "Surplus production (the input's unit a year)",
                .columns = 2,
                .panel_height = 80};
  Chart by_biomass = by_year;
  by_biomass.x_label = "Biomass (the input's unit)";
  for (std::size_t i = 0; i < result.stocks.size(); ++i) {
    const FittedProduction& series = result.series.at(i);
    by_year.panels.push_back(models_panel(result.stocks[i], series));
    if (!series.biomass.empty()) by_biomass.panels.push_back(biomass_panel(result.stocks[i], series));
  }
  add_paged(figures, "models", "Production by year, with the fitted models. The best is drawn thicker.",
            std::move(by_year));
  add_paged(figures, "production", "Production against biomass, with the years marked by regime.",
            std::move(by_biomass));
  return figures;
}

}  // namespace shoal
