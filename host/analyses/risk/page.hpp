// The parts of `shoal risk`'s output.
#pragma once

#include "host/report/page.hpp"
#include "shoal/risk.hpp"

namespace shoal {

inline double risk_of(const RuleOutcome& rule) { return rule.collapse_risk.mean; }

/// The mean catch in the stock's own unit if that is known, and otherwise as a share of unfished biomass.
inline double catch_of(const RuleOutcome& rule) {
  return present(rule.mean_catch_amount) ? rule.mean_catch_amount : rule.mean_catch.mean;
}

/// What catch and biomass are measured in: "t", "the input's unit" or "share of unfished biomass".
std::string risk_unit(const RiskResult& result);

/// "the next 20 years", or "50 years".
std::string risk_period(const RiskResult& result);

Names risk_conclusion(const RiskResult& result);
Figures risk_figures(const RiskResult& result);

}  // namespace shoal
