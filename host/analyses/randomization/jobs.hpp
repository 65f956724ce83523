#pragma once

#include <memory>

#include "host/analyses/fit/fitted_stocks.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// All the stocks against one null, or each against its own if `per_stock` is set.
std::unique_ptr<JobFor<RunResult>> make_run_job(const TestData& data, const RunSettings& settings,
                                                const Team& team);

/// `blank` holds the settings, and all else that is known before the simulation.
std::unique_ptr<JobFor<RunResult>> make_pooled_job(Study study, RunResult blank);
std::unique_ptr<JobFor<RunResult>> make_per_stock_job(Study study, RunResult blank);

}  // namespace shoal
