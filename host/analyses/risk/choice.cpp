// Chooses among the harvest control rules by their catch and their risk of collapse.
#include "host/analyses/risk/risk.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

bool beats(const RuleOutcome& rule, const RuleOutcome& other) {
  const double more_catch = rule.mean_catch.mean - other.mean_catch.mean;
  const double less_risk = other.collapse_risk.mean - rule.collapse_risk.mean;
  return more_catch >= 0 && less_risk >= 0 && (more_catch > 0 || less_risk > 0);
}

/// The index of the rule with the largest worst-case catch over the steepnesses, among the rules that take a
/// catch and keep within the risk ceiling at every steepness.
std::optional<std::size_t> most_robust(const std::vector<SteepnessOutcome>& outcomes,
                                       const std::function<double(const SteepnessOutcome&)>& ceiling_of) {
  std::optional<std::size_t> best;
  double best_catch = 0;
  for (std::size_t rule = 0; rule < outcomes.at(0).rules.size(); ++rule) {
    double least_catch = infinity;
    bool holds = true;
    for (const SteepnessOutcome& outcome : outcomes) {
      const RuleOutcome& row = outcome.rules.at(rule);
      least_catch = std::min(least_catch, row.mean_catch.mean);
      holds = holds && row.collapse_risk.mean <= ceiling_of(outcome);
    }
    if (!holds || least_catch <= best_catch) continue;
    best = rule;
    best_catch = least_catch;
  }
  return best;
}

/// The index of the least risky rule that takes a catch, or 0 if no rule takes one.
std::size_t safest_that_catches(const std::vector<RuleOutcome>& rules) {
  const auto risk_if_it_catches = [](const RuleOutcome& rule) {
    return rule.mean_catch.mean > 0 ? rule.collapse_risk.mean : infinity;
  };
  return rising_order(column_of(rules, risk_if_it_catches)).front();
}

}  // namespace

double SteepnessOutcome::unfished_risk() const {
  for (const RuleOutcome& rule : rules) {
    if (rule.rate == 0) return rule.collapse_risk.mean;
  }
  return missing;
}

void mark_trade_off(SteepnessOutcome& outcome, double ceiling) {
  double most_catch = -infinity;
  for (RuleOutcome& rule : outcome.rules) {
    rule.on_frontier = std::none_of(outcome.rules.begin(), outcome.rules.end(),
                                    [&](const RuleOutcome& other) { return beats(other, rule); });
    if (rule.collapse_risk.mean > ceiling || rule.mean_catch.mean <= most_catch) continue;
    most_catch = rule.mean_catch.mean;
    outcome.best_rule = rule.rule;
  }
}

std::size_t choose_rule(RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  const std::vector<SteepnessOutcome>& outcomes = result.by_steepness;
  const auto robust = most_robust(outcomes, [&](const SteepnessOutcome& /*any*/) { return harvest.ceiling; });
  const auto adds_little = most_robust(outcomes, [&](const SteepnessOutcome& outcome) {
    return outcome.unfished_risk() + harvest.added_ceiling;
  });
  if (robust) result.robust_rule = result.rules[*robust].rule;
  if (adds_little) result.added_risk_rule = result.rules[*adds_little].rule;
  return robust.value_or(adds_little.value_or(safest_that_catches(result.rules)));
}

}  // namespace shoal
