#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/calibrate.hpp"

namespace shoal {

/// Makes a job that tests the real stocks, and then many studies that are simulated without fishing.
std::unique_ptr<JobFor<CalibrateResult>> make_calibration_job(const TestData& data,
                                                              const CalibrateSettings& settings,
                                                              const Team& team);

}  // namespace shoal
