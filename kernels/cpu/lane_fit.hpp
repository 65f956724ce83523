// Fits the periodogram exponents of a series' overlapping windows, with one window in each SIMD lane. A
// calibration fits a thousand simulated studies, and fitting would otherwise take longer than testing them.
//
// It works in floats, which hold a frequency's amplitude to 3 × 10^-7 of the window's norm. A window with an
// amplitude so faint that this could move its exponent by 0.002 goes to periodogram_exponent() instead. So
// each exponent is within 0.002 of that function's, and is missing where that is.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/experiment.hpp"

namespace shoal::kernels::cpu {

/// Only one thread may use it at a time. It caches the tables for each window length.
class LaneFit {
 public:
  LaneFit() = default;
  LaneFit(const LaneFit&) = delete;
  LaneFit& operator=(const LaneFit&) = delete;
  virtual ~LaneFit() = default;

  /// Appends the exponents of the first `count` windows of `length` values, which start a year apart.
  virtual void add_exponents(std::span<const double> values, int length, int count,
                             const PeriodogramSettings& settings, std::vector<double>& exponents) = 0;
};

std::unique_ptr<LaneFit> make_lane_fit(const InstructionSet& set = find_instruction_set());

}  // namespace shoal::kernels::cpu
