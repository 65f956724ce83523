// The paths of COM-SIR (Vasconcellos and Cochrane 2005), one draw per SIMD lane, in double precision.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"
#include "shoal/model.hpp"

namespace shoal::kernels::cpu {

/// A Schaefer stock whose harvest rate u grows by the factor 1 + x (B / (a K) - 1) each year.
struct EffortDraw {
  double k = 0;  ///< in the unit of the catch
  double r = 0;
  double a = 0;
  double x = 0;
};

/// K is log-uniform from 1 to 100 times the highest catch. r is uniform, as are a and x between 0 and 1.
struct EffortPrior {
  std::uint64_t seed = 1;
  Interval r;
  double highest_catch = 1;
};

/// Returns the draws from the prior that have these numbers in the random stream.
std::vector<EffortDraw> effort_draws(const EffortPrior& prior, std::span<const std::uint32_t> numbers,
                                     const InstructionSet& set);

/// For each draw, the sum over every year but the first of (ln catch - ln predicted catch)²; infinite if the
/// draw is rejected. The catches must be positive.
std::vector<double> squared_catch_errors(std::span<const double> catches, std::span<const EffortDraw> draws,
                                         const InstructionSet& set);

/// B/K on the path that is scored, as [year][draw].
std::vector<std::vector<double>> scored_depletions(std::span<const double> catches,
                                                   std::span<const EffortDraw> draws,
                                                   const InstructionSet& set);

}  // namespace shoal::kernels::cpu
