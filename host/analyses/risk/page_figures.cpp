#include "host/analyses/risk/page.hpp"
#include "host/analyses/risk/rules.hpp"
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
    case RuleKind::fixed_catch: return style(colour::purple, Symbol::circle);
  }
  SHOAL_UNREACHABLE();
}

/// A rule's rate, or its fixed quota.
std::string rule_tag(const RuleOutcome& rule, double unfished) {
  return present(rule.rate) ? fmt::format("{}", rule.rate) : shown(rule.quota * unfished);
}

Style ring(std::string legend) {
  return {.colour = colour::black, .legend = std::move(legend), .symbol = Symbol::ring, .size = 2.2};
}

constexpr double headroom = 1.2;  // leaves room for the label above the highest point

Figure frontier_figure(const RiskResult& result) {
  const double unit = result.unfished_biomass();
  const auto catch_at = [&](const WorstCase& point) { return point.mean_catch * unit; };
  Panel panel{.x = {.low = 0}, .y = {0, headroom * catch_at(result.frontier.back())}};
  panel.line(column_of(result.frontier, &WorstCase::risk), column_of(result.frontier, catch_at),
             {colour::grey, "frontier"});
  panel.vertical_rule(result.settings.harvest.ceiling, guide("risk ceiling"));
  for (const auto& points : grouped(result.frontier, &WorstCase::kind)) {
    panel.points(column_of(points, &WorstCase::risk),
                 column_of(points, [&](const WorstCase* point) { return catch_at(*point); }),
                 rule_style(points.front()->kind));
  }
  std::string caption =
      "The trade-off between catch and risk. No other rule tried has both more catch and less risk than one "
      "shown";
  caption += result.by_steepness.size() > 1 ? ", when each is taken at its worst steepness." : ".";
  if (const std::optional<std::string> name = featured_rule(result)) {
    const auto rule_in = [&](const SteepnessOutcome& outcome) { return rule_named(outcome, *name); };
    const auto risks = [&](const SteepnessOutcome& outcome) { return risk_of(rule_in(outcome), result); };
    const auto catches = [&](const SteepnessOutcome& outcome) { return catch_of(rule_in(outcome)); };
    panel.points({quantile(column_of(result.by_steepness, risks), 1)},
                 {quantile(column_of(result.by_steepness, catches), 0)},
                 ring(result.recommended_rule ? "recommended" : "adds little risk"));
    caption += fmt::format(" The ring marks \"{}\".", *name);
  }
  return {"frontier",
          caption,
          {.x_label = risk_label(result),
           .y_label = fmt::format("Mean yearly catch ({})", risk_unit(result)),
           .panels = {panel},
           .panel_height = 260}};
}

/// Of many rules, only one in this many is drawn.
std::size_t drawing_stride(const RiskResult& result) {
  constexpr std::size_t most_points = 1000;
  return (result.rules.size() + most_points - 1) / most_points;
}

Panel trade_off_panel(const SteepnessOutcome& outcome, const RiskResult& result) {
  const auto risk = [&](const RuleOutcome& rule) { return risk_of(rule, result); };
  const bool is_crowded = outcome.rules.size() > most_shown_rules;
  std::vector<RuleOutcome> frontier = outcome.rules;
  std::erase_if(frontier, [](const RuleOutcome& rule) { return !rule.on_frontier; });
  frontier = sorted_by(frontier, risk);
  Panel panel{.title = fmt::format("Steepness {}", outcome.steepness),
              .y = {0, headroom * quantile(column_of(outcome.rules, catch_of), 1)}};
  panel.line(column_of(frontier, risk), column_of(frontier, catch_of), {colour::pale_grey, "frontier"});
  panel.vertical_rule(result.settings.harvest.ceiling, guide("risk ceiling"));
  for (std::size_t i = 0; i < outcome.rules.size(); i += drawing_stride(result)) {
    const RuleOutcome& rule = outcome.rules[i];
    Style style = rule_style(rule.kind);
    style.size = is_crowded ? 0.5 : 1;
    panel.points({risk(rule)}, {catch_of(rule)}, style);
    style.legend.clear();
    style.size = rule.rule == outcome.best_rule ? 1.8 : 1;
    if (!is_crowded) panel.tag(risk(rule), catch_of(rule), rule_tag(rule, result.unfished_biomass()), style);
  }
  if (outcome.best_rule) {
    const RuleOutcome& best = rule_named(outcome, *outcome.best_rule);
    panel.points({risk(best)}, {catch_of(best)}, ring("best within the ceiling"));
  }
  return panel;
}

Figure trade_off_figure(const RiskResult& result) {
  Chart chart{.x_label = risk_label(result),
              .y_label = fmt::format("Mean yearly catch ({})", risk_unit(result)),
              .panel_height = result.by_steepness.size() == 1 ? 260.0 : 170.0};
  for (const SteepnessOutcome& outcome : result.by_steepness)
    chart.panels.push_back(trade_off_panel(outcome, result));
  return {
      "catch-against-risk",
      fmt::format(
          "Catch against risk at each steepness.{} No other rule has both more catch and less risk than one "
          "on the frontier.{}",
          result.rules.size() > most_shown_rules
              ? ""
              : " Beside each point is the rule's rate or quota, where there is room.",
          thinning_note(drawing_stride(result))),
      chart};
}

void draw_futures(Panel& panel, const RuleCourse& course, std::vector<double> SingleFuture::*quantity) {
  constexpr std::array colours{colour::black, colour::orange, colour::purple};
  for (std::size_t i = 0; i < std::min(course.futures.size(), colours.size()); ++i) {
    const std::vector<double>& values = course.futures[i].*quantity;
    panel.line(counting_from(course.first_year, values.size()), values,
               {.colour = colours.at(i), .legend = fmt::format("series {}", i + 1), .size = 0.5});
  }
}

Figure courses_figure(const RiskResult& result) {
  const bool projects = result.settings.harvest.projection.has_value();
  const double unfished = result.unfished_biomass();
  const char* projected_years = result.courses.front().first_year == 0 ? "Years from now" : "Year";
  Chart chart{.x_label = projects ? projected_years : "Year of those that are judged",
              .y_label = fmt::format("Biomass or yearly catch ({})", risk_unit(result)),
              .columns = 2,
              .panel_height = result.courses.size() == 1 ? 180.0 : 110.0};
  for (const RuleCourse& course : result.courses) {
    Panel biomass = yearly_panel(fmt::format("Biomass, steepness {}", course.steepness));
    Panel catches = yearly_panel(fmt::format("Catch, steepness {}", course.steepness));
    draw_fan(biomass, course.first_year, course.biomass, "series");
    draw_fan(catches, course.first_year, course.catches, "series");
    draw_futures(biomass, course, &SingleFuture::biomass);
    draw_futures(catches, course, &SingleFuture::catches);
    biomass.horizontal_rule(result.threshold() * unfished,
                            {.colour = colour::red, .legend = "collapse", .dashed = true, .size = 0.7});
    chart.panels.insert(chart.panels.end(), {biomass, catches});
  }
  const RuleCourse& first = result.courses.front();
  return {"courses",
          fmt::format("Biomass and catch under the rule \"{}\", {}, from the first {}.{}", first.rule,
                      projects ? "from the present biomass on" : "in the long run",
                      counted(first.biomass.series, "series"),
                      first.futures.empty()
                          ? ""
                          : " The thin lines are single series, which vary far more than the median does."),
          chart};
}

/// Draws the quota against biomass, from 0 to `max_biomass` times the unfished biomass.
void draw_rule(Panel& panel, const RuleOutcome& rule, double max_biomass, double unfished) {
  constexpr int steps = 120;
  kernels::HarvestRule drawn{.kind = rule.kind};
  for (const RuleKey& key : rule_keys) {
    if (present(rule.*key.reported)) drawn.*key.field = rule.*key.reported;
  }
  Values seen;
  Values quotas;
  for (int step = 0; step <= steps; ++step) {
    const double biomass = max_biomass * step / steps;
    seen.push_back(biomass * unfished);
    quotas.push_back(kernels::reference::quota_for(drawn, biomass) * unfished);
  }
  const Style style{.colour = rule_style(rule.kind).colour, .size = 0.8};
  panel.line(seen, quotas, style);
  // Rules that share a largest quota end on one line, so each is marked just above where it reaches that.
  constexpr double clear_of_line = 1.07;
  const auto highest = std::max_element(quotas.begin(), quotas.end());
  const bool is_capped = *highest == rule.max_quota * unfished;
  panel.tag(is_capped ? seen[highest - quotas.begin()] : seen.back(),
            *highest * (is_capped ? clear_of_line : 1), rule_tag(rule, unfished),
            {.colour = style.colour, .size = 0.4});
  panel.y.high = std::fmax(panel.y.high, headroom * quantile(quotas, 1));
}

Figure rules_figure(const RiskResult& result) {
  constexpr double least_max_biomass = 1.5;
  constexpr double room_for_rates = 1.25;
  const double unfished = result.unfished_biomass();
  std::vector<RuleOutcome> shown_rules = result.rules;
  const bool is_crowded = shown_rules.size() > most_shown_rules && !result.courses.empty();
  if (is_crowded) shown_rules = {rule_named(result.by_steepness.front(), result.courses.front().rule)};
  double max_biomass = least_max_biomass;
  for (const RuleOutcome& rule : shown_rules)
    max_biomass = std::fmax(max_biomass, room_for_rates * std::fmax(rule.limit, rule.trigger));
  Chart chart{.x_label = fmt::format("Estimate of biomass ({})", risk_unit(result)),
              .y_label = fmt::format("Quota ({})", risk_unit(result)),
              .columns = 2,
              .panel_height = 110};
  for (const auto& rules : grouped(shown_rules, &RuleOutcome::kind)) {
    Panel& panel = chart.panels.emplace_back(Panel{.title = capitalised(spaced(name_of(rules.front()->kind))),
                                                   .x = {0, room_for_rates * max_biomass * unfished},
                                                   .y = {.low = 0}});
    for (const RuleOutcome* rule : rules) {
      if (rule->rate > 0 || rule->quota > 0) draw_rule(panel, *rule, max_biomass, unfished);
    }
  }
  const auto is_empty = [](const Panel& panel) { return panel.marks.empty(); };
  if (!std::all_of(chart.panels.begin(), chart.panels.end(), is_empty)) std::erase_if(chart.panels, is_empty);
  double highest = missing;
  for (const Panel& panel : chart.panels) highest = std::fmax(highest, panel.y.high);
  for (Panel& panel : chart.panels) panel.y.high = highest;
  if (chart.panels.size() == 1) chart.columns = 1;
  return {"rules",
          fmt::format("The quota that {} sets before any limit on its change, marked with its rate or quota.",
                      is_crowded ? fmt::format("the rule \"{}\"", shown_rules.front().rule) : "each rule"),
          chart};
}

}  // namespace

Figures risk_figures(const RiskResult& result) {
  // Tuning lists only the winner of each search, and those few points would not show the trade-off.
  const bool leads_with_frontier = result.settings.harvest.tune && !result.frontier.empty();
  Figures figures{leads_with_frontier ? frontier_figure(result) : trade_off_figure(result)};
  if (!result.courses.empty()) figures.push_back(courses_figure(result));
  figures.push_back(rules_figure(result));
  if (!leads_with_frontier && !result.frontier.empty()) figures.push_back(frontier_figure(result));
  return figures;
}

}  // namespace shoal
