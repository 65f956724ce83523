#include "host/analyses/risk/page.hpp"
#include "host/report/words.hpp"
#include "kernels/reference/harvest.hpp"

namespace shoal {
namespace {

Style rule_style(RuleKind kind) {
  const auto style = [&](const char* paint, Symbol symbol) {
    return Style{.colour = paint, .legend = name_of(kind), .symbol = symbol};
  };
  switch (kind) {
    case RuleKind::constant: return style(colour::red, Symbol::circle);
    case RuleKind::closure: return style(colour::blue, Symbol::square);
    case RuleKind::ramp: return style(colour::green, Symbol::triangle);
    case RuleKind::escapement: return style(colour::orange, Symbol::diamond);
  }
  SHOAL_UNREACHABLE();
}

Panel trade_off_panel(const SteepnessOutcome& outcome, double ceiling) {
  constexpr double headroom = 1.2;  // leaves room for the label above the highest point
  std::vector<RuleOutcome> frontier = outcome.rules;
  std::erase_if(frontier, [](const RuleOutcome& rule) { return !rule.on_frontier; });
  frontier = sorted_by(frontier, risk_of);
  Panel panel{.title = fmt::format("Steepness {}", outcome.steepness),
              .y = {0, headroom * quantile(column_of(outcome.rules, catch_of), 1)}};
  panel.line(column_of(frontier, risk_of), column_of(frontier, catch_of), {colour::pale_grey, "frontier"});
  panel.vertical_rule(ceiling, guide("risk ceiling"));
  for (const RuleOutcome& rule : outcome.rules) {
    const bool is_best = rule.rule == outcome.best_rule;
    Style style = rule_style(rule.kind);
    panel.points({risk_of(rule)}, {catch_of(rule)}, style);
    style.legend.clear();
    style.size = is_best ? 1.8 : 1;
    panel.tag(risk_of(rule), catch_of(rule), fmt::format("{}", rule.rate), style);
    if (!is_best) continue;
    panel.points(
        {risk_of(rule)}, {catch_of(rule)},
        {.colour = colour::black, .legend = "best within the ceiling", .symbol = Symbol::ring, .size = 2.2});
  }
  return panel;
}

Figure trade_off_figure(const RiskResult& result) {
  Chart chart{.x_label = "Chance of collapse in " + risk_period(result),
              .y_label = fmt::format("Mean yearly catch ({})", risk_unit(result)),
              .panel_height = result.by_steepness.size() == 1 ? 260.0 : 170.0};
  for (const SteepnessOutcome& outcome : result.by_steepness)
    chart.panels.push_back(trade_off_panel(outcome, result.settings.harvest.ceiling));
  return {"catch-against-risk",
          "Catch against risk. Beside each point is the rule's rate, where there is room. No other rule "
          "has both more catch and less risk than one on the frontier.",
          chart};
}

Figure courses_figure(const RiskResult& result) {
  const bool projects = result.settings.harvest.projection.has_value();
  const double unfished = result.unfished_biomass();
  Chart chart{.x_label = projects ? "Year" : "Year of those that are judged",
              .y_label = fmt::format("Biomass or yearly catch ({})", risk_unit(result)),
              .columns = 2,
              .panel_height = 100};
  for (const RuleCourse& course : result.courses) {
    Panel biomass = yearly_panel(fmt::format("Biomass, steepness {}", course.steepness));
    Panel catches = yearly_panel(fmt::format("Catch, steepness {}", course.steepness));
    draw_fan(biomass, course.first_year, course.biomass, "series");
    draw_fan(catches, course.first_year, course.catches, "series");
    biomass.horizontal_rule(result.settings.harvest.threshold * unfished,
                            {.colour = colour::red, .legend = "collapse", .dashed = true, .size = 0.7});
    chart.panels.insert(chart.panels.end(), {biomass, catches});
  }
  const RuleCourse& first = result.courses.front();
  return {"courses",
          fmt::format("Biomass and catch under the rule \"{}\", {}, from the first {}.", first.rule,
                      projects ? "from the present biomass on" : "in the long run",
                      counted(first.biomass.series, "series")),
          chart};
}

/// Draws the quota against biomass, from 0 to `max_biomass` times the unfished biomass.
void draw_rule(Panel& panel, const RuleOutcome& rule, double max_biomass, double unfished) {
  constexpr int steps = 120;
  const kernels::HarvestRule drawn{
      .kind = rule.kind, .rate = rule.rate, .limit = rule.limit, .trigger = rule.trigger};
  Values seen;
  Values quotas;
  for (int step = 0; step <= steps; ++step) {
    const double biomass = max_biomass * step / steps;
    seen.push_back(biomass * unfished);
    quotas.push_back(kernels::reference::quota_for(drawn, biomass) * unfished);
  }
  const Style style{.colour = rule_style(rule.kind).colour, .size = 0.8};
  panel.line(seen, quotas, style);
  panel.tag(seen.back(), quotas.back(), fmt::format("{}", rule.rate), {.colour = style.colour, .size = 0.4});
}

Figure rules_figure(const RiskResult& result) {
  constexpr double least_max_biomass = 1.5;
  constexpr double room_for_rates = 1.25;
  const double unfished = result.unfished_biomass();
  double max_biomass = least_max_biomass;
  for (const RuleOutcome& rule : result.rules)
    max_biomass = std::fmax(max_biomass, room_for_rates * std::fmax(rule.limit, rule.trigger));
  const double highest_rate = quantile(column_of(result.rules, &RuleOutcome::rate), 1);
  Chart chart{.x_label = fmt::format("Biomass that the manager observes ({})", risk_unit(result)),
              .y_label = fmt::format("Quota ({})", risk_unit(result)),
              .columns = 2,
              .panel_height = 110};
  for (const auto& rules : grouped(result.rules, &RuleOutcome::kind)) {
    Panel& panel = chart.panels.emplace_back(Panel{.title = capitalised(name_of(rules.front()->kind)),
                                                   .x = {0, room_for_rates * max_biomass * unfished},
                                                   .y = {0, 1.1 * highest_rate * max_biomass * unfished}});
    for (const RuleOutcome* rule : rules) {
      if (rule->rate > 0) draw_rule(panel, *rule, max_biomass, unfished);
    }
  }
  return {"rules", "The quota that each rule sets, marked with its rate.", chart};
}

}  // namespace

Figures risk_figures(const RiskResult& result) {
  Figures figures{trade_off_figure(result)};
  if (!result.courses.empty()) figures.push_back(courses_figure(result));
  figures.push_back(rules_figure(result));
  return figures;
}

}  // namespace shoal
