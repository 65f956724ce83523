#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/risk.hpp"

namespace shoal {

/// With each list of values spread out.
std::vector<kernels::HarvestRule> harvest_rules(const std::vector<RuleGrid>& grids);

/// With only its label, its kind and its parameters filled in.
RuleOutcome describe_rule(const kernels::HarvestRule& rule);

/// Sets the best rule, and marks the frontier.
void mark_trade_off(SteepnessOutcome& outcome, double ceiling);

/// Sets the rules that hold up under every steepness. Returns the place of the one to show through time.
std::size_t choose_rule(RiskResult& result);

/// Of the rule at this place in the result's `rules`, under each steepness.
std::vector<RuleCourse> rule_courses(const kernels::Experiment& experiment, std::size_t rule,
                                     const RiskResult& result, const Team& team);

/// Whether harvest rules can run on this model, which takes an unfished level.
bool can_harvest(Population population);

/// Harvest rules on the pooled null, or on a stock's own if the input has only one.
std::unique_ptr<JobFor<RiskResult>> make_risk_job(const TestData& data, const RiskSettings& settings,
                                                  const Team& team);

}  // namespace shoal
