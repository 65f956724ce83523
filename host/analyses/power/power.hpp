#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/power.hpp"

namespace shoal {

/// Makes a job that tests the real stocks, and then many studies from each world (operating model).
std::unique_ptr<JobFor<PowerResult>> make_power_job(const TestData& data, const PowerSettings& settings,
                                                    const Team& team);

}  // namespace shoal
