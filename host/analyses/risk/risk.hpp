#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/risk.hpp"

namespace shoal {

/// Expands each grid into a harvest control rule for every combination of its values.
std::vector<kernels::HarvestRule> harvest_rules(const std::vector<RuleGrid>& grids);

/// Returns a RuleOutcome with only the label, the kind and the parameters filled in.
RuleOutcome describe_rule(const kernels::HarvestRule& rule);

/// Sets the best rule, and marks the frontier.
void mark_trade_off(SteepnessOutcome& outcome, double ceiling);

/// Sets `robust_rule` and `added_risk_rule`. Returns the index of the rule to plot through time.
std::size_t choose_rule(RiskResult& result);

/// The yearly quantiles of biomass and catch under `result.rules[rule]`, for each steepness.
std::vector<RuleCourse> rule_courses(const kernels::Experiment& experiment, std::size_t rule,
                                     const RiskResult& result, const Team& team);

/// Harvest control rules need a population model that has an unfished biomass.
bool can_harvest(Population population);

/// The operating model is the pooled null model, or the stock's own if the input has only one stock.
std::unique_ptr<JobFor<RiskResult>> make_risk_job(const TestData& data, const RiskSettings& settings,
                                                  const Team& team);

}  // namespace shoal
