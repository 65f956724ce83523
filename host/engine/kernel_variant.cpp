#include "host/engine/kernel_variant.hpp"

#include <cmath>

#include "kernels/cuda/engine.hpp"

namespace shoal {

KernelVariant KernelVariant::of_test(const NullModel& null, std::size_t stocks) {
  return {.can_fuse = kernels::cuda::can_fuse(null.years, null.filter.on, stocks),
          .years = null.years == 150 || null.years == 200 ? null.years : 120,
          .noise = null.noise,
          .synthesis = null.synthesis,
          .population = null.fit.model,
          .redraw = null.redraw,
          .filter_on = null.filter.on,
          .checks_noise = std::isfinite(null.filter.noise),
          .resamples = null.density.resample,
          .has_few_stocks = stocks <= kernels::cuda::most_slots_for_one_thread};
}

KernelVariant KernelVariant::of_harvest(const NullModel& null) {
  KernelVariant variant = of_test(null, 1);
  variant.can_fuse = false;
  variant.harvests = true;
  return variant;
}

}  // namespace shoal
