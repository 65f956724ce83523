// The parts of `shoal risk`'s output.
#pragma once

#include "host/report/page.hpp"
#include "shoal/risk.hpp"

namespace shoal {

/// With more rules than this, the terminal and the figures show only those on the frontier.
constexpr std::size_t most_shown_rules = 40;

/// The risk to which the ceiling applies.
inline double risk_of(const RuleOutcome& rule, const RiskResult& result) {
  return rule.risk(result.settings.harvest.measure);
}

inline const RuleOutcome& rule_named(const SteepnessOutcome& outcome, const std::string& name) {
  return row_named(outcome.rules, &RuleOutcome::rule, name);
}

/// The rule that the report describes: the recommended one, or failing that the one that adds little risk.
inline std::optional<std::string> featured_rule(const RiskResult& result) {
  if (result.recommended_rule) return result.recommended_rule;
  return result.robust_rule ? result.robust_rule : result.added_risk_rule;
}

/// The mean catch in the stock's own unit if that is known, and otherwise as a share of unfished biomass.
inline double catch_of(const RuleOutcome& rule) {
  return present(rule.mean_catch_amount) ? rule.mean_catch_amount : rule.mean_catch.mean;
}

/// What catch and biomass are measured in: "t", "the input's unit" or "share of unfished biomass".
std::string risk_unit(const RiskResult& result);

/// "the next 20 years", or "50 years".
std::string risk_period(const RiskResult& result);

/// The risk as an axis's label, such as "Chance of collapse in 50 years".
std::string risk_label(const RiskResult& result);

/// "an SD of 0.6 and an autocorrelation of 0.5".
std::string variability_words(const RecruitmentVariability& recruitment);

std::vector<TextTable> risk_tables(const RiskResult& result);
Names risk_method(const RiskResult& result);
Names risk_conclusion(const RiskResult& result);
Figures risk_figures(const RiskResult& result);

}  // namespace shoal
