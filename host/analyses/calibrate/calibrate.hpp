#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/calibrate.hpp"

namespace shoal {

/// The test of the real stocks, then of many studies that are unfished by construction.
std::unique_ptr<JobFor<CalibrateResult>> make_calibration_job(const TestData& data,
                                                              const CalibrateSettings& settings,
                                                              const Team& team);

}  // namespace shoal
