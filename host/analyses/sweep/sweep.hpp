#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// Points that differ only in their scoring are one task. `data` must outlive the job.
std::unique_ptr<JobFor<SweepResult>> make_sweep_job(const TestData& data, const SweepPlan& plan,
                                                    const SweepSettings& settings, const Team& team);

}  // namespace shoal
