#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/power.hpp"

namespace shoal {

/// The test of the real stocks, then of many studies in each world.
std::unique_ptr<JobFor<PowerResult>> make_power_job(const TestData& data, const PowerSettings& settings,
                                                    const Team& team);

}  // namespace shoal
