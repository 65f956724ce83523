#pragma once

#include <memory>

#include "host/analyses/risk/search.hpp"
#include "host/engine/job.hpp"

namespace shoal {

/// Returns the indices of the points that no other beats on both catch and risk, by rising risk.
std::vector<std::size_t> frontier_of(const std::vector<WorstCase>& points);

/// Sets the best rule, and marks the frontier.
void mark_trade_off(SteepnessOutcome& outcome, const HarvestSettings& harvest);

/// Sets the result's choices of rule from `by_steepness` and `frontier`. Returns the index of the rule to
/// plot through time. Any winner of tuning is the one recommended.
std::size_t choose_rule(RiskResult& result, std::optional<std::size_t> tuning_winner);

/// The yearly biomass and catch under one of the experiment's rules, for each steepness.
std::vector<RuleCourse> rule_courses(const kernels::Experiment& experiment, std::size_t rule,
                                     const std::string& label, const RiskResult& result, const Team& team);

/// Runs every rule of the shortlist. When tuning, it runs them again on fresh draws, which it reports.
std::unique_ptr<JobFor<RiskResult>> make_risk_job(RiskSetup setup, const Shortlist& shortlist);

/// The same, after any pilot search.
std::unique_ptr<JobFor<RiskResult>> make_risk_job(const RiskSetup& setup, const Team& team);

}  // namespace shoal
