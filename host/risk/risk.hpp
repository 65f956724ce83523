#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// The rules of the setting risk.rules, with each list of values spread out.
std::vector<kernels::HarvestRule> harvest_rules(const Config& config);

/// `kind`, its parameters, and a `rule` label.
Json describe_rule(const kernels::HarvestRule& rule);

/// `shoal risk`: harvest rules on the pooled null, or on a stock's own if the input has only one.
std::unique_ptr<Job> make_risk_job(const TestInput& input, const Config& config);

}  // namespace shoal
