#include "shoal/risk.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

double risk_of(const RuleOutcome* rule) { return rule->collapse_risk.mean; }
double catch_of(const RuleOutcome* rule) { return rule->mean_catch.mean; }

std::string risk_subject(const RiskResult& result) {
  if (result.stock) return *result.stock;
  return result.settings.null.fixed.beta ? "fixed parameters"
                                         : counted(result.fitted_stocks, "fitted stock") + " pooled";
}

std::string risk_conclusion(const RiskResult& result) {
  const std::string ceiling = shown_percent(result.settings.harvest.ceiling);
  double lowest = missing;
  for (const RuleOutcome& rule : result.rules) {
    lowest = std::fmin(lowest, risk_of(&rule));
    if (rule.rule != result.best_rule) continue;
    return fmt::format(
        "With the risk of collapse held to {}, the best rule is \"{}\": a mean catch of {} a year at a risk "
        "of {}.",
        ceiling, rule.rule, shown(catch_of(&rule)), shown_percent(risk_of(&rule)));
  }
  return fmt::format(
      "No rule keeps the risk of collapse within {}; the lowest risk is {}. Try lower rates, or raise "
      "--ceiling.",
      ceiling, shown_percent(lowest));
}

Page risk_page(const RiskResult& result) {
  TextTable rules{.terminal_rows = 40};
  TextTable differences{"Paired differences from the first rule", TextTable::only_in_report};
  for (const RuleOutcome& row : result.rules) {
    rules.add({{"rule", row.rule},
               {"catch", row.mean_catch.mean},
               {"variation", row.catch_variation.mean},
               {"closed", row.share_closed.mean, shown_percent},
               {"minimum", row.minimum_biomass.mean},
               {"risk", row.collapse_risk.mean, shown_percent},
               {"its error", row.collapse_risk.error, shown_percent},
               {"frontier", row.on_frontier}});
    differences.add({{"rule", row.rule},
                     {"catch", row.mean_catch.difference},
                     {"its error", row.mean_catch.difference_error},
                     {"risk", row.collapse_risk.difference, shown_percent},
                     {"its error", row.collapse_risk.difference_error, shown_percent}});
  }
  const HarvestSettings& harvest = result.settings.harvest;
  return {.title = fmt::format("Harvest rules: {}, {} series", risk_subject(result),
                               with_commas(result.settings.null.replicates)),
          .conclusion = {risk_conclusion(result)},
          .tables = {rules, differences},
          .notes = {fmt::format("Catch and biomass are in units of the unfished biomass. Risk is the chance "
                                "of falling below {} in {}.",
                                harvest.threshold, counted(harvest.horizon, "year"))}};
}

Style rule_style(RuleKind kind) {
  const auto style = [&](const char* paint, Symbol symbol) {
    return Style{.colour = paint, .legend = name_of(kind), .symbol = symbol, .size = 1.2};
  };
  switch (kind) {
    case RuleKind::constant: return style(colour::red, Symbol::circle);
    case RuleKind::closure: return style(colour::blue, Symbol::square);
    case RuleKind::ramp: return style(colour::green, Symbol::triangle);
    case RuleKind::escapement: return style(colour::orange, Symbol::diamond);
  }
  SHOAL_UNREACHABLE();
}

Figures risk_figures(const RiskResult& result) {
  std::vector<const RuleOutcome*> frontier;
  for (const RuleOutcome& rule : result.rules) {
    if (rule.on_frontier) frontier.push_back(&rule);
  }
  frontier = sorted_by(frontier, risk_of);
  Panel panel{.y = {.low = 0}};
  panel.line(column_of(frontier, risk_of), column_of(frontier, catch_of), {colour::grey, "frontier"});
  panel.vertical_rule(result.settings.harvest.ceiling, guide("risk ceiling"));
  for (const auto& rules : grouped(result.rules, &RuleOutcome::kind))
    panel.points(column_of(rules, risk_of), column_of(rules, catch_of), rule_style(rules.front()->kind));
  for (const RuleOutcome& rule : result.rules) {
    if (rule.rule != result.best_rule) continue;
    panel.points(
        {risk_of(&rule)}, {catch_of(&rule)},
        {.colour = colour::black, .legend = "best under the ceiling", .symbol = Symbol::ring, .size = 2.6});
  }
  return {{"catch-against-risk",
           "Catch against risk. No other rule has both more catch and less risk than one on the frontier.",
           {.x_label = "Chance of collapse",
            .y_label = "Mean yearly catch (share of unfished biomass)",
            .panels = {panel},
            .panel_height = 260}}};
}

}  // namespace

Output output_of(const RiskResult& result) {
  return with_tables(presentation_of("risk", result, risk_page, risk_figures),
                     {csv_file("rules.csv", result.rules), left_out_file(result)});
}

}  // namespace shoal
