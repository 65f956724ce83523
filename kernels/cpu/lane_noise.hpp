#pragma once

#include <span>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/experiment.hpp"

namespace shoal::kernels::cpu {

/// *Lane noise*: what stepwise_noise.hpp gives, to 10^-4, with a series in each lane. It is AR(1) or regime
/// noise as `null` says, for attempt 0 of replicate 0, in a slot for each φ from `null.first_slot` on.
/// Returns [year][slot].
std::vector<float> lane_noise(const NullSettings& null, std::span<const double> phis,
                              const InstructionSet& set);

}  // namespace shoal::kernels::cpu
