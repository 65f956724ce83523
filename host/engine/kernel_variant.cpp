#include "host/engine/kernel_variant.hpp"

#include <cmath>

#include "kernels/cuda/engine.hpp"

namespace shoal {
namespace {

int tested_years(int years) { return years == 150 || years == 200 ? years : 120; }

}  // namespace

KernelVariant KernelVariant::of_test(const NullModel& null, std::size_t stocks) {
  return {.can_fuse = kernels::cuda::can_fuse(null.years, null.filter.on, stocks),
          .years = tested_years(null.years),
          .noise = null.noise,
          .synthesis = null.synthesis,
          .population = null.fit.model,
          .redraw = null.redraw,
          .filter_on = null.filter.on,
          .checks_noise = std::isfinite(null.filter.noise),
          .resamples = null.density.resample,
          .has_few_stocks = stocks <= kernels::cuda::most_slots_for_one_thread};
}

KernelVariant KernelVariant::of_harvest(const kernels::Experiment& experiment) {
  const kernels::NullSettings& null = experiment.null;
  return {.can_fuse = kernels::cuda::can_fuse(experiment),
          .years = tested_years(null.years),
          .noise = null.noise,
          .synthesis = null.synthesis,
          .population = null.population,
          .redraw = null.redraw,
          .checks_noise = null.checks_noise,
          .resamples = null.resample,
          .harvests = true,
          .has_ages = !experiment.harvest.ages.empty()};
}

}  // namespace shoal
