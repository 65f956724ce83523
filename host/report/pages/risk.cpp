#include "host/report/pages/pages.hpp"

namespace shoal {

Page risk_page(const Json& summary) {
  const Json& config = summary["config"];
  const Json& rules = summary["rules"];
  const std::string ceiling = shown_percent(config["risk"]["ceiling"]);
  const auto best = std::find_if(rules.begin(), rules.end(),
                                 [&](const Json& rule) { return rule["rule"] == summary["best_rule"]; });
  const std::string whose = !summary["stock"].is_null() ? text(summary["stock"])
                            : config["fixed"]["beta"].is_null()
                                ? counted(summary["fitted_stocks"], "fitted stock") + " pooled"
                                : "fixed parameters";
  return {
      fmt::format("Harvest rules: {}, {} series", whose,
                  with_commas(summary["replicates"].get<std::uint64_t>())),
      {best == rules.end() ? fmt::format("No rule keeps the risk of collapse within {}; the lowest risk is "
                                         "{}. Try lower rates, or raise --ceiling.",
                                         ceiling, shown_percent(quantile(numbers(rules, "collapse_risk"), 0)))
                           : fmt::format("With the risk of collapse held to {}, the best rule is \"{}\": a "
                                         "mean catch of {} a year at a risk of {}.",
                                         ceiling, text((*best)["rule"]), shown((*best)["mean_catch"]),
                                         shown_percent((*best)["collapse_risk"]))},
      {{"",
        rules,
        {{"rule", "rule"},
         {"mean_catch", "catch"},
         {"catch_variation", "variation"},
         {"share_closed", "closed", shown_percent},
         {"minimum_biomass", "minimum"},
         {"collapse_risk", "risk", shown_percent},
         {"collapse_risk_error", "its error", shown_percent},
         {"on_frontier", "frontier"}},
        40},
       {"Paired differences from the first rule",
        rules,
        {{"rule", "rule"},
         {"mean_catch_difference", "catch"},
         {"mean_catch_difference_error", "its error"},
         {"collapse_risk_difference", "risk", shown_percent},
         {"collapse_risk_difference_error", "its error", shown_percent}},
        0}},
      {fmt::format("Catch and biomass are in units of the unfished biomass. Risk is the chance of falling "
                   "below {} in {}.",
                   number(config["threshold"]), counted(config["risk"]["horizon"], "year"))}};
}

Figures risk_figures(const Json& summary, const Json& /*data*/) {
  Panel panel{"", {}, {0}};
  std::vector<std::pair<double, double>> frontier;
  for (const Json& rule : summary["rules"]) {
    if (rule["on_frontier"] == true)
      frontier.emplace_back(number(rule["collapse_risk"]), number(rule["mean_catch"]));
  }
  std::sort(frontier.begin(), frontier.end());
  Values risks;
  Values catches;
  for (const auto& [risk, yield] : frontier) {
    risks.push_back(risk);
    catches.push_back(yield);
  }
  panel.line(risks, catches, {colour::grey, "frontier"});
  panel.vertical_rule(number(summary["config"]["risk"]["ceiling"]), guide("risk ceiling"));
  const std::map<std::string, std::pair<const char*, Symbol>> looks{
      {"constant", {colour::red, Symbol::circle}},
      {"closure", {colour::blue, Symbol::square}},
      {"ramp", {colour::green, Symbol::triangle}},
      {"escapement", {colour::orange, Symbol::diamond}}};
  for (const auto& [kind, rules] : grouped(summary["rules"], "kind")) {
    panel.points(numbers(rules, "collapse_risk"), numbers(rules, "mean_catch"),
                 {looks.at(kind).first, kind, false, looks.at(kind).second, 1.2});
  }
  for (const Json& rule : summary["rules"]) {
    if (rule["rule"] != summary["best_rule"]) continue;
    panel.points({number(rule["collapse_risk"])}, {number(rule["mean_catch"])},
                 {colour::black, "best under the ceiling", false, Symbol::ring, 2.6});
  }
  return {{"catch-against-risk",
           "Catch against risk. No other rule has both more catch and less risk than one on the frontier.",
           {"Chance of collapse", "Mean yearly catch (share of unfished biomass)", {panel}, 1, 260}}};
}

}  // namespace shoal
