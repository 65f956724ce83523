#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

std::string fixed_point(const Json& value) {
  return present(number(value)) ? fmt::format("{:.2f}", number(value)) : "n/a";
}

std::string effect_label(const Json& summary) {
  const std::string covariate = text(summary["config"]["covariate"]);
  return fmt::format("Effect θ (change in log production per {})",
                     covariate == "sst" ? "°C" : "unit of " + covariate);
}

Style effect_style(const Json& significant) {
  if (significant == 0) return {colour::grey, "not significant"};
  return significant == 1 ? Style{colour::blue, "positive", false, Symbol::triangle}
                          : Style{colour::red, "negative", false, Symbol::square};
}

Json by_effect(Json rows) {
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Json& a, const Json& b) { return a["theta"] < b["theta"]; });
  return rows;
}

void draw_interval(Panel& panel, const Json& row, double y, double z, double size) {
  const double theta = number(row["theta"]);
  Style style = effect_style(row["significant"]);
  panel.segment(theta - z * number(row["theta_se"]), y, theta + z * number(row["theta_se"]), y,
                {style.colour, "", false, {}, size});
  style.size = size;
  panel.points({theta}, {y}, style);
}

void add_effects(Figures& figures, const Json& summary, const std::string& kind) {
  const Json rows = by_effect(summary[kind + "s"]);
  const double z = number(summary["config"]["warming"]["z"]);
  Panel blank{"", {0, 0}};
  for (const Json& row : rows) {
    blank.x.low = std::min(blank.x.low, 1.03 * (number(row["theta"]) - z * number(row["theta_se"])));
    blank.x.high = std::max(blank.x.high, 1.03 * (number(row["theta"]) + z * number(row["theta_se"])));
  }
  blank.vertical_rule(0, guide());
  add_row_figures(figures,
                  {"effects-by-" + kind,
                   fmt::format("The effect in each {}, ± {} standard errors.", kind, z),
                   {effect_label(summary), "", {blank}}},
                  rows, kind,
                  [&](Panel& panel, const Json& row, double y) { draw_interval(panel, row, y, z, 0.9); });
}

Figure ranked_effects(const Json& summary, const Json& data) {
  Panel panel{"", {}, {missing, missing, true}};
  panel.vertical_rule(0, guide());
  double rank = 0;
  for (const Json& row : by_effect(summary["stocks"])) {
    draw_interval(panel, row, ++rank, number(summary["config"]["warming"]["z"]),
                  summary["stocks"].size() > 80 ? 0.3 : 0.8);
  }
  const Json nulls = data.value("null_effects", Json::object());
  std::size_t index = 0;
  for (const auto& entry : nulls.items()) {
    Values effects = numbers(entry.value());
    std::sort(effects.begin(), effects.end());
    panel.line(effects, counting_from(1, effects.size()),
               {std::array{colour::orange, colour::green, colour::black}.at(index), "null: " + entry.key(),
                index == 2});
    ++index;
  }
  return {"effects-ranked",
          nulls.empty() ? "Every stock's effect, in order."
                        : "Every stock's effect, in order, beside the first draw of each null.",
          {effect_label(summary), "Rank of the stock", {panel}, 1, 300}};
}

Figure null_counts(const Json& summary, const Json& draws) {
  Chart chart{"Stocks with a significant effect", "Number of null draws", {}, 1, 70};
  const double observed = number(summary["positive"]) + number(summary["negative"]);
  const double most = std::max(observed, quantile(present_values(numbers(draws, "significant")), 1));
  const double width = std::ceil((most + 1) / 50);
  for (const auto& [null, rows] : grouped(draws, "null")) {
    Values counts(static_cast<std::size_t>(most / width) + 1);
    for (const double count : present_values(numbers(rows, "significant")))
      counts[static_cast<std::size_t>(count / width)] += 1;
    Panel& panel = chart.panels.emplace_back(Panel{null, {missing, missing, true}, {0, missing, true}});
    panel.bars(-0.5, width, counts, {colour::sky, "null covariate"});
    panel.vertical_rule(observed, {colour::red, "real covariate", false, {}, 1.4});
  }
  return {"nulls", "How many stocks seem to respond when the covariate is made up.", chart};
}

void add_against(Figures& figures, const Json& summary, const std::string& column, const Json& values,
                 std::size_t index) {
  const Figure blank{fmt::format("effects-against-{}", index + 1),
                     fmt::format("Each stock's effect against {}.", column),
                     {}};
  Json rows = summary["stocks"];
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i]["value"] = values.at(i);
  if (std::none_of(values.begin(), values.end(), std::mem_fn(&Json::is_string))) {
    Panel panel;
    panel.horizontal_rule(0, guide());
    for (const auto& [sign, stocks] : grouped(rows, "significant")) {
      panel.points(numbers(stocks, "value"), numbers(stocks, "theta"),
                   effect_style(stocks[0]["significant"]));
    }
    figures.push_back({blank.name, blank.caption, {column, effect_label(summary), {panel}}});
    return;
  }
  Json categories = Json::array();
  for (const auto& [name, stocks] : grouped(rows, "value")) {
    categories.push_back({{"name", stocks[0]["value"].is_null() ? "(none)" : name},
                          {"theta", mean(numbers(stocks, "theta"))},
                          {"stocks", stocks}});
  }
  Panel panel;
  panel.vertical_rule(0, guide());
  add_row_figures(figures, {blank.name, blank.caption, {effect_label(summary), "", {panel}}},
                  by_effect(categories), "name", [](Panel& page, const Json& category, double y) {
                    for (const Json& stock : category["stocks"])
                      page.points({number(stock["theta"])}, {y}, effect_style(stock["significant"]));
                  });
}

Figure hindcast_figure(const Json& hindcast) {
  const Json& rows = hindcast["years"];
  const Values years = numbers(rows, "year");
  Panel total{"Maximum sustainable yield (the input's unit a year)", {years.front(), years.back(), true}};
  total.band(years, numbers(rows, "low"), numbers(rows, "high"),
             {colour::pale_sky, "95%, independent draws"});
  for (const char* edge : {"joint_low", "joint_high"})
    total.line(years, numbers(rows, edge), {colour::blue, "95%, joint draws", false, {}, 0.4});
  total.line(years, numbers(rows, "median"), {colour::black, "median", false, {}, 0.8});
  total.horizontal_rule(number(hindcast["msy_at_mean"]), guide("at the mean covariate"));
  Panel outside{"Share of stocks outside the range that was fitted", total.x, {0}};
  outside.line(years, numbers(rows, "share_outside_fitted"), {colour::red});
  return {"hindcast",
          "The hindcast for all the stocks. Where many are outside the fitted range, it is an extrapolation.",
          {"Year", "", {total, outside}, 1, 150}};
}

}  // namespace

Page warming_page(const Json& summary) {
  const std::string covariate = text(summary["config"]["covariate"]);
  const std::vector<Column> effect{{"stock", "stock"},
                                   {"group", "group"},
                                   {"stocks", "stocks"},
                                   {"theta", "θ"},
                                   {"theta_se", "its SE"},
                                   {"significant", "significant"},
                                   {"r", "r"},
                                   {"K", "K"},
                                   {"msy", "MSY"}};
  Page page{fmt::format("Productivity and {}: {}{}", covariate, counted(summary["stocks"].size(), "stock"),
                        summary["grouping"].is_null() ? "" : ", nested by " + text(summary["grouping"])),
            {fmt::format("Higher {} significantly raises production in {} and lowers it in {}, with no "
                         "correction for multiple tests. The mean "
                         "effect is {} (standard error {}).",
                         covariate, counted(summary["positive"], "stock"), text(summary["negative"]),
                         shown(summary["mu"]), shown(summary["mu_se"]))},
            {{"Models",
              summary["models"],
              {{"covariate", covariate},
               {"shape", "shape"},
               {"grouping", "nested by"},
               {"negative_log_likelihood", "NLL", fixed_point},
               {"aic", "AIC", fixed_point},
               {"delta_aic", "ΔAIC", fixed_point},
               {"status", "status"}},
              40},
             {"Groups", summary["groups"], effect, 0},
             {"Stocks", summary["stocks"], effect, 0}}};
  if (summary.contains("nulls")) {
    page.tables.push_back({"Significant stocks under each null",
                           summary["nulls"],
                           {{"null", "null"},
                            {"draws", "draws"},
                            {"on_boundary", "on a boundary"},
                            {"observed", "observed"},
                            {"null_median", "median"},
                            {"null_q95", "95th percentile"},
                            {"p", "P", shown_p},
                            {"likelihood_p", "P by likelihood", shown_p}}});
    page.conclusion.push_back(fmt::format(
        "The chance of as many significant stocks from a made-up covariate is {} or less under each null.",
        shown_p(quantile(numbers(summary["nulls"], "p"), 1))));
  } else {
    page.notes.emplace_back(
        "--nulls 100 tests whether a made-up covariate would give as many significant stocks.");
  }
  if (!summary.contains("hindcast")) return page;
  const Json& hindcast = summary["hindcast"];
  const Json& change = hindcast["independent"];
  page.conclusion.push_back(
      fmt::format("From the first {} to the last of {}-{}, total sustainable yield changed by {:+.1f}% (95% "
                  "of draws: {:+.1f} to {:+.1f}%). {} of the "
                  "stock-years lie outside the range that was fitted.",
                  counted(summary["config"]["hindcast"]["period"], "year"),
                  text(hindcast["years"].front()["year"]), text(hindcast["years"].back()["year"]),
                  number(change["pct_of_early"]), number(change["pct_of_early_low"]),
                  number(change["pct_of_early_high"]), shown_percent(hindcast["share_outside_fitted"])));
  Json groups = Json::array();
  for (const Json& group : hindcast["groups"]) groups.push_back(joined(group, group["independent"]));
  page.tables.push_back({"Hindcast by group",
                         groups,
                         {{"group", "group"},
                          {"stocks", "stocks"},
                          {"mean_early", "early MSY"},
                          {"mean_late", "late MSY"},
                          {"pct_of_early", "change, %"},
                          {"pct_of_early_low", "95% from"},
                          {"pct_of_early_high", "to"},
                          {"theil_sen_per_decade", "slope a decade"},
                          {"share_outside_fitted", "outside the fitted range", shown_percent}},
                         0});
  return page;
}

Figures warming_figures(const Json& summary, const Json& data) {
  Figures figures{ranked_effects(summary, data)};
  if (data.contains("null_draws")) figures.push_back(null_counts(summary, data["null_draws"]));
  if (summary.contains("hindcast")) figures.push_back(hindcast_figure(summary["hindcast"]));
  std::size_t index = 0;
  for (const auto& column : data["against"].items())
    add_against(figures, summary, column.key(), column.value(), index++);
  add_effects(figures, summary, "group");
  add_effects(figures, summary, "stock");
  return figures;
}

}  // namespace shoal
