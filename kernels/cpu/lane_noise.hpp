#pragma once

#include <span>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/experiment.hpp"

namespace shoal::kernels::cpu {

/// The SIMD version of stepwise_noise.hpp, with which it agrees to 10^-4. It makes AR(1) or regime noise as
/// `null` says, with one series for each φ. The random addresses are attempt 0 of replicate 0, in the slots
/// from `null.first_slot` on. Returns [year][slot].
std::vector<float> lane_noise(const NullSettings& null, std::span<const double> phis,
                              const InstructionSet& set);

}  // namespace shoal::kernels::cpu
