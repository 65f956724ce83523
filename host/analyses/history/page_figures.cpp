#include "host/analyses/history/page.hpp"

namespace shoal {
namespace {

const char* course_title(CourseQuantity quantity) {
  switch (quantity) {
    case CourseQuantity::biomass: return "Biomass (over its mean)";
    case CourseQuantity::fishing_rate: return "Fishing rate (share of biomass a year)";
    case CourseQuantity::production: return "Surplus production (mean biomass a year)";
  }
  SHOAL_UNREACHABLE();
}

void add_composites(Figures& figures, const std::vector<Composite>& composites) {
  Chart chart{.x_label = "Years from the collapse, or from the minimum", .panel_height = 110};
  for (const auto& rows : grouped(composites, &Composite::quantity)) {
    Panel& panel =
        chart.panels.emplace_back(Panel{.title = course_title(rows.front()->quantity), .x = year_axis()});
    panel.vertical_rule(0, guide());
    for (const auto& years : grouped(rows, &Composite::collapsed)) {
      const bool collapsed = years.front()->collapsed;
      const Style style = collapsed
                              ? Style{colour::red, "collapsed"}
                              : Style{.colour = colour::blue, .legend = "not collapsed", .dashed = true};
      for (const Composite* year : years) {
        // The two sets of error bars are offset so that they do not overlap.
        const double x = year->offset + (collapsed ? -0.06 : 0.06);
        panel.segment(x, year->mean - year->standard_error, x, year->mean + year->standard_error,
                      {.colour = style.colour, .size = 0.6});
      }
      panel.line(column_of(years, &Composite::offset), column_of(years, &Composite::mean), style);
    }
  }
  add_paged(figures, "composites", "The average course of a collapse, with standard errors.",
            std::move(chart));
}

/// Draws a line through the median production in each of twelve equal classes of biomass.
void add_median_line(Panel& panel, const Values& biomass, const Values& production) {
  constexpr int class_total = 12;
  std::map<int, Values> classes;
  for (std::size_t i = 0; i < biomass.size(); ++i) {
    if (biomass[i] > panel.x.high) continue;
    const double share = std::min(biomass[i] / std::max(panel.x.high, 1e-9), 0.999);
    classes[static_cast<int>(share * class_total)].push_back(production[i]);
  }
  Values x;
  Values y;
  for (const auto& [index, values] : classes) {
    x.push_back((index + 0.5) / class_total * panel.x.high);
    y.push_back(median(values));
  }
  panel.line(x, y, {.colour = colour::red, .legend = "median", .size = 1.4});
}

void add_production_figure(Figures& figures, const std::vector<StockCourse>& series) {
  constexpr std::size_t most_points = 4000;
  Values biomass;
  Values production;
  for (const StockCourse& stock : series) {
    for (std::size_t t = 0; t < stock.biomass.size(); ++t) {
      if (!present(stock.production.at(t))) continue;
      biomass.push_back(stock.biomass[t]);
      production.push_back(stock.production[t]);
    }
  }
  if (production.empty()) return;
  Panel panel{.x = {0, quantile(biomass, 0.995)},
              .y = {quantile(production, 0.005), quantile(production, 0.995)}};
  const std::size_t stride = biomass.size() / most_points + 1;
  Values x;
  Values y;
  for (std::size_t i = 0; i < biomass.size(); i += stride) {
    if (biomass[i] > panel.x.high || production[i] < panel.y.low || production[i] > panel.y.high) continue;
    x.push_back(biomass[i]);
    y.push_back(production[i]);
  }
  panel.points(
      x, y, {.colour = colour::sky, .legend = "one stock in one year", .size = x.size() > 300 ? 0.4 : 0.9});
  panel.horizontal_rule(0, guide());
  add_median_line(panel, biomass, production);
  figures.push_back(
      {"production",
       "Production against biomass, without the outermost half percent." + thinning_note(stride),
       {"Biomass over its mean", "Surplus production (mean biomass a year)", {panel}}});
}

Figure replay_figure(const HistoryResult& result) {
  Panel panel{.x = {.low = 0}, .y = {.low = 0}};
  const double limit = result.settings.closure_limit;
  panel.line({0, limit}, {0, limit}, guide("no change"));
  for (const Replay& replay : result.closure) {
    const bool is_first = &replay == &result.closure.front();
    panel.points(column_of(replay.stocks, &ReplayedStock::actual_minimum),
                 column_of(replay.stocks, &ReplayedStock::rule_minimum),
                 {.colour = is_first ? colour::blue : colour::orange,
                  .legend = replay.name + " model",
                  .symbol = is_first ? Symbol::circle : Symbol::ring,
                  .size = replay.stocks.size() > 100 ? 0.6 : 1});
  }
  return {"replay",
          "History replayed with fishing closed at low biomass. The rule lifts the stocks above the line.",
          {"Actual minimum (biomass over its mean)", "Replayed minimum (biomass over its mean)", {panel}}};
}

}  // namespace

Figures history_figures(const HistoryResult& result) {
  Figures figures;
  add_composites(figures, result.composites);
  add_production_figure(figures, result.series);
  if (!result.closure.at(0).stocks.empty()) figures.push_back(replay_figure(result));
  Chart chart{.x_label = "Year", .y_label = "Biomass over its mean", .columns = 2, .panel_height = 70};
  for (const StockCourse& stock : result.series) {
    const bool collapsed = quantile(present_values(stock.biomass), 0) < result.settings.threshold;
    Panel& panel = chart.panels.emplace_back(yearly_panel(stock.stock));
    panel.horizontal_rule(result.settings.threshold, guide("threshold"));
    panel.line(counting_from(stock.first_year, stock.biomass.size()), stock.biomass,
               collapsed ? Style{colour::red, "collapsed"} : Style{colour::blue, "not collapsed"});
  }
  add_paged(figures, "series", "Every stock's biomass.", std::move(chart));
  return figures;
}

}  // namespace shoal
