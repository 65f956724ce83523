#pragma once

#include <memory>

#include "host/analyses/fit/fitted_data.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// Tests all the stocks against one null model, or each against its own if `per_stock` is set.
std::unique_ptr<JobFor<RunResult>> make_run_job(const TestData& data, const RunSettings& settings,
                                                const Team& team);

/// `initial` holds the settings, and all else that is known before the simulation.
std::unique_ptr<JobFor<RunResult>> make_pooled_job(FittedData fits, RunResult initial);
std::unique_ptr<JobFor<RunResult>> make_per_stock_job(FittedData fits, RunResult initial);

}  // namespace shoal
