#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

void add_composites(Figures& figures, const Json& composites) {
  const std::map<std::string, std::string> titles{{"b", "Biomass (over its mean)"},
                                                  {"f", "Fishing rate (share of biomass a year)"},
                                                  {"sp", "Surplus production (mean biomass a year)"}};
  Chart chart{"Years from the collapse, or from the minimum", "", {}, 1, 110};
  for (const auto& [quantity, rows] : grouped(composites, "quantity")) {
    Panel& panel = chart.panels.emplace_back(Panel{titles.at(quantity), {missing, missing, true}});
    panel.vertical_rule(0, guide());
    for (const auto& [collapsed, years] : grouped(rows, "collapsed")) {
      const Style style =
          collapsed == "true" ? Style{colour::red, "collapsed"} : Style{colour::blue, "not collapsed", true};
      for (const Json& year : years) {
        const double x = number(year["offset"]) + (collapsed == "true" ? -0.06 : 0.06);
        const double error = number(year["standard_error"]);
        panel.segment(x, number(year["mean"]) - error, x, number(year["mean"]) + error,
                      {style.colour, "", false, {}, 0.6});
      }
      panel.line(numbers(years, "offset"), numbers(years, "mean"), style);
    }
  }
  add_paged(figures, "composites", "The average course of a collapse, with standard errors.", chart);
}

Figure production_figure(const Json& series) {
  Values biomass;
  Values production;
  for (const Json& stock : series) {
    for (std::size_t t = 0; t < stock["biomass"].size(); ++t) {
      if (!present(number(stock["production"].at(t)))) continue;
      biomass.push_back(number(stock["biomass"][t]));
      production.push_back(number(stock["production"][t]));
    }
  }
  Panel panel{"", {0, quantile(biomass, 0.995)}, {quantile(production, 0.005), quantile(production, 0.995)}};
  const std::size_t stride = biomass.size() / 4000 + 1;
  Values x;
  Values y;
  std::map<int, Values> classes;
  for (std::size_t i = 0; i < biomass.size(); ++i) {
    if (biomass[i] > panel.x.high) continue;
    classes[static_cast<int>(std::min(biomass[i] / std::max(panel.x.high, 1e-9), 0.999) * 12)].push_back(
        production[i]);
    if (i % stride != 0 || production[i] < panel.y.low || production[i] > panel.y.high) continue;
    x.push_back(biomass[i]);
    y.push_back(production[i]);
  }
  panel.points(x, y, {colour::sky, "one stock in one year", false, {}, x.size() > 300 ? 0.4 : 0.9});
  panel.horizontal_rule(0, guide());
  x.clear();
  y.clear();
  for (const auto& [index, values] : classes) {
    x.push_back((index + 0.5) / 12 * panel.x.high);
    y.push_back(median(values));
  }
  panel.line(x, y, {colour::red, "median", false, {}, 1.4});
  return {"production",
          fmt::format("Production against biomass, without the outermost half percent.{}",
                      stride > 1 ? fmt::format(" One point in {} is drawn.", stride) : ""),
          {"Biomass over its mean", "Surplus production (mean biomass a year)", {panel}}};
}

Figure replay_figure(const Json& summary) {
  Panel panel{"", {0}, {0}};
  const double limit = number(summary["config"]["history"]["closure_limit"]);
  panel.line({0, limit}, {0, limit}, guide("no change"));
  for (const auto& [model, symbol] :
       {std::pair("production", Symbol::circle), std::pair("growth", Symbol::ring)}) {
    const Json& stocks = summary["closure"][model]["stocks"];
    panel.points(numbers(stocks, "actual_minimum"), numbers(stocks, "rule_minimum"),
                 {symbol == Symbol::circle ? colour::blue : colour::orange, fmt::format("{} model", model),
                  false, symbol, stocks.size() > 100 ? 0.6 : 1});
  }
  return {"replay",
          "History replayed with fishing closed at low biomass. The rule lifts the stocks above the line.",
          {"Actual minimum (biomass over its mean)", "Replayed minimum (biomass over its mean)", {panel}}};
}

}  // namespace

Page history_page(const Json& summary) {
  const Json& config = summary["config"];
  const Json& anatomy = summary["anatomy"];
  const Json& replay = summary["closure"]["production"];
  const std::string level = fmt::format("{}", number(config["threshold"]));
  Json levels = Json::array();
  Json groups = Json::array();
  for (const auto& entry : summary["frequency"].items()) {
    levels.push_back({{"level", entry.key()}, {"collapsed", entry.value()["collapsed"]}});
    for (const char* grouping : {"decade", "region", "subregion"}) {
      const Json& test = entry.value()[grouping];
      if (test.is_null()) continue;
      levels.back()[grouping] = test["p"];
      for (const auto& group : test["counts"].items()) {
        if (entry.key() == level)
          groups.push_back({{"grouping", grouping},
                            {"group", group.key()},
                            {"collapsed", group.value()[0]},
                            {"stocks", group.value()[1]}});
      }
    }
  }
  Page page{fmt::format("Collapse history: {}", counted(summary["stocks"], "stock")),
            {fmt::format("{} of the {} fell below {} of their mean biomass.",
                         text(summary["frequency"][level]["collapsed"]), counted(summary["stocks"], "stock"),
                         level)},
            {{"Collapses, and P for a difference between groups",
              levels,
              {{"level", "level"},
               {"collapsed", "collapsed"},
               {"decade", "decades", shown_p},
               {"region", "regions", shown_p},
               {"subregion", "subregions", shown_p}}},
             {"Closure rule",
              named_rows(summary["closure"], "model"),
              {{"model", "model"},
               {"n", "stocks"},
               {"mean_minimum_ratio", "minimum ratio"},
               {"collapsed", "collapsed: actual, replayed"},
               {"mean_catch_change", "catch", shown_percent}}},
             {"Collapses below " + level,
              groups,
              {{"grouping", "by"}, {"group", "group"}, {"collapsed", "collapsed"}, {"stocks", "stocks"}},
              0},
             {"The years before each collapse or minimum",
              anatomy["stocks"],
              {{"stock", "stock"},
               {"collapsed", "collapsed"},
               {"year", "year"},
               {"f", "fishing rate"},
               {"sp", "production"},
               {"actual", "biomass"},
               {"unfished", "without fishing"}},
              0}}};
  if (anatomy["n"][0] != 0 && anatomy["n"][1] != 0) {
    const Json& fishing = anatomy["fishing_rate"];
    const Json& production = anatomy["production"];
    page.conclusion.push_back(
        fmt::format("In the {} before a collapse the fishing rate averaged {}, against {} before the minimum "
                    "of a stock that did not "
                    "collapse (P = {}); production averaged {} against {} (P = {}).",
                    counted(config["history"]["lead"], "year"), shown(fishing[0]), shown(fishing[1]),
                    shown_p(fishing[2]), shown(production[0]), shown(production[1]), shown_p(production[2])));
  }
  if (anatomy["n"][0] != 0) {
    page.conclusion.push_back(
        fmt::format("Without fishing in the {} before, {} of {} would still have happened.",
                    counted(config["history"]["lead"], "year"), text(anatomy["still_collapse_unfished"]),
                    counted(anatomy["n"][0], "collapse")));
  }
  if (replay["n"] != 0) {
    page.conclusion.push_back(
        fmt::format("Closing the fishery at {} of mean biomass would have taken the collapses in {} from {} "
                    "to {}, and changed their total catch by {}.",
                    number(config["history"]["closure_limit"]), counted(replay["n"], "stock"),
                    text(replay["collapsed"][0]), text(replay["collapsed"][1]),
                    shown_percent(replay["mean_catch_change"])));
  }
  return page;
}

Figures history_figures(const Json& summary, const Json& data) {
  Figures figures;
  add_composites(figures, summary["composites"]);
  if (std::any_of(data["series"].begin(), data["series"].end(),
                  [](const Json& stock) { return !present_values(numbers(stock["production"])).empty(); })) {
    figures.push_back(production_figure(data["series"]));
  }
  if (summary["closure"]["production"]["n"] != 0) figures.push_back(replay_figure(summary));
  const double threshold = number(summary["config"]["threshold"]);
  Chart chart{"Year", "Biomass over its mean", {}, 2, 70};
  for (const Json& stock : data["series"]) {
    const Values biomass = numbers(stock["biomass"]);
    const bool collapsed = quantile(present_values(biomass), 0) < threshold;
    Panel& panel = chart.panels.emplace_back(yearly_panel(text(stock["stock"])));
    panel.horizontal_rule(threshold, guide("threshold"));
    panel.line(counting_from(number(stock["first_year"]), biomass.size()), biomass,
               collapsed ? Style{colour::red, "collapsed"} : Style{colour::blue, "not collapsed"});
  }
  add_paged(figures, "series", "Every stock's biomass.", chart);
  return figures;
}

}  // namespace shoal
