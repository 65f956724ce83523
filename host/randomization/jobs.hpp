#pragma once

#include <memory>

#include "host/engine/job.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// `shoal run`: all the stocks against one null, or each against its own if `per_stock` is set.
std::unique_ptr<Job> make_run_job(const TestInput& input, const Config& config);

std::unique_ptr<Job> make_per_stock_job(Study study, const Config& config);

/// The window of one slot, from the reference back end, with the parameters behind it.
struct SampledWindow {
  kernels::KernelCentre drawn;
  std::vector<double> biomass;
};

SampledWindow sample_window(const kernels::Experiment& experiment, std::uint64_t replicate, int slot);

}  // namespace shoal
