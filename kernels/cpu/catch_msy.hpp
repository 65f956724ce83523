// The Schaefer paths of catch-MSY (Martell and Froese 2013), one draw per SIMD lane.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"

namespace shoal::kernels::cpu {

struct SchaeferSearch {
  std::uint64_t seed = 1;
  std::uint32_t stream = 0;  ///< a different one for each stock and pass
  std::vector<float> catches;
  std::vector<float> starts;  ///< starting depletions, in the order that they are tried
  float r_low = 0, r_high = 0;
  float k_low = 0, k_high = 0;  ///< in the unit of the catch
  float final_low = 0, final_high = 0;
  float noise_sd = 0;
  InstructionSet instruction_set = find_instruction_set();
};

struct ViableDraw {
  std::uint32_t draw = 0;
  std::uint32_t start = 0;  ///< index of the first starting depletion that gave a viable path
  float r = 0;
  float k = 0;
};

/// Returns the viable draws among the `count` that are numbered from `first` on, in order.
std::vector<ViableDraw> viable_draws(const SchaeferSearch& search, std::uint32_t first, std::uint32_t count);

/// B/K of the given draws, as [year][draw], for the years with a catch.
std::vector<float> depletion_paths(const SchaeferSearch& search, std::span<const ViableDraw> draws);

}  // namespace shoal::kernels::cpu
