#pragma once

#include <compare>
#include <cstddef>

#include "kernels/experiment.hpp"
#include "shoal/null_model.hpp"

namespace shoal {

/// The settings of a task that decide which GPU code it runs. A GPU must pass a self-test of each of a job's
/// variants before it is given the job. The defaults are those of the `paper` preset.
struct KernelVariant {
  bool can_fuse = true;
  int years = 200;  ///< 150 or 200, which have fused kernels of their own; 120 stands for any other length
  Noise noise = Noise::spectral;
  Synthesis synthesis = Synthesis::independent;
  Population population = Population::growth;
  Redraw redraw = Redraw::all;
  FilterOn filter_on = FilterOn::series;
  bool checks_noise = false;
  bool resamples = false;
  bool has_few_stocks = false;  ///< the fused path then reduces each replicate on one thread
  bool harvests = false;
  bool has_ages = false;

  static KernelVariant of_test(const NullModel& null, std::size_t stocks);
  static KernelVariant of_harvest(const kernels::Experiment& experiment);

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that a comparison's result is compared with
  auto operator<=>(const KernelVariant&) const = default;
};

}  // namespace shoal
