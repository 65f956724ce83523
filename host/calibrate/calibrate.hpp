#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// `shoal calibrate`: the test of the real stocks, then of many studies that are unfished by construction.
std::unique_ptr<Job> make_calibration_job(const TestInput& input, const Config& config);

}  // namespace shoal
