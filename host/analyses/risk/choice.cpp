// Chooses among the harvest control rules by their catch and their risk of collapse.
#include "host/analyses/risk/risk.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

/// The index of the rule with the largest worst-case catch over the steepnesses, among the rules that take a
/// catch and keep within the risk ceiling at every steepness.
std::optional<std::size_t> most_robust(const std::vector<SteepnessOutcome>& outcomes, RiskMeasure measure,
                                       const std::function<double(const SteepnessOutcome&)>& ceiling_of) {
  const std::vector<double> ceilings = column_of(outcomes, ceiling_of);
  std::optional<std::size_t> best;
  double best_catch = 0;
  for (std::size_t rule = 0; rule < outcomes.at(0).rules.size(); ++rule) {
    double least_catch = infinity;
    bool holds = true;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const RuleOutcome& row = outcomes[i].rules.at(rule);
      least_catch = std::min(least_catch, row.mean_catch.mean);
      holds = holds && row.risk(measure) <= ceilings[i];
    }
    if (!holds || least_catch <= best_catch) continue;
    best = rule;
    best_catch = least_catch;
  }
  return best;
}

/// The index of the least risky rule that takes a catch, or 0 if no rule takes one.
std::size_t safest_that_catches(const std::vector<RuleOutcome>& rules, RiskMeasure measure) {
  const auto risk_if_it_catches = [&](const RuleOutcome& rule) {
    return rule.mean_catch.mean > 0 ? rule.risk(measure) : infinity;
  };
  return rising_order(column_of(rules, risk_if_it_catches)).front();
}

}  // namespace

double SteepnessOutcome::unfished_risk(RiskMeasure measure) const {
  for (const RuleOutcome& rule : rules) {
    // Under max_change, a rate of 0 only winds the last quota down.
    if ((rule.rate == 0 || rule.quota == 0) && rule.mean_catch.mean == 0) return rule.risk(measure);
  }
  return missing;
}

std::vector<std::size_t> frontier_of(const std::vector<WorstCase>& points) {
  std::vector<std::size_t> order =
      rising_order(column_of(points, [](const WorstCase& each) { return -each.mean_catch; }));
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return points[a].risk < points[b].risk; });
  std::vector<std::size_t> frontier;
  for (const std::size_t i : order) {
    const WorstCase& last = points[frontier.empty() ? i : frontier.back()];
    const bool ties = points[i].mean_catch == last.mean_catch && points[i].risk == last.risk;
    if (ties || points[i].mean_catch > last.mean_catch) frontier.push_back(i);
  }
  return frontier;
}

void mark_trade_off(SteepnessOutcome& outcome, const HarvestSettings& harvest) {
  std::vector<WorstCase> points;
  double most_catch = -infinity;
  for (const RuleOutcome& rule : outcome.rules) {
    points.push_back({.mean_catch = rule.mean_catch.mean, .risk = rule.risk(harvest.measure)});
    if (points.back().risk > harvest.ceiling || rule.mean_catch.mean <= most_catch) continue;
    most_catch = rule.mean_catch.mean;
    outcome.best_rule = rule.rule;
  }
  for (const std::size_t rule : frontier_of(points)) outcome.rules[rule].on_frontier = true;
}

std::size_t choose_rule(RiskResult& result, std::optional<std::size_t> tuning_winner) {
  const HarvestSettings& harvest = result.settings.harvest;
  const std::vector<SteepnessOutcome>& outcomes = result.by_steepness;
  const auto robust = most_robust(outcomes, harvest.measure,
                                  [&](const SteepnessOutcome& /*any*/) { return harvest.ceiling; });
  const auto adds_little = most_robust(outcomes, harvest.measure, [&](const SteepnessOutcome& outcome) {
    return outcome.unfished_risk(harvest.measure) + harvest.added_ceiling;
  });
  if (robust) result.robust_rule = result.rules[*robust].rule;
  if (adds_little) result.added_risk_rule = result.rules[*adds_little].rule;
  const std::optional<std::size_t> recommended = tuning_winner ? tuning_winner : robust;
  if (recommended) result.recommended_rule = result.rules[*recommended].rule;
  const std::optional<std::size_t> chosen = recommended ? recommended : adds_little;
  if (!chosen) return safest_that_catches(result.rules, harvest.measure);

  double least_catch = infinity;
  for (const SteepnessOutcome& outcome : outcomes)
    least_catch = std::min(least_catch, outcome.rules[*chosen].mean_catch.mean);
  result.catch_given_up = 1 - least_catch / result.frontier.back().mean_catch;
  return *chosen;
}

}  // namespace shoal
