// Rules out an attempt before its transform.
//
// Under the growth model most attempts fail the upper limit of the CV, and most of those by far. The CV is
// mainly the work of the lowest frequencies, so a sketch of the series from those alone finds them at a tenth
// of the cost. It rejects only beyond a margin that grows with the part of the series that it leaves out. The
// margin is measured, not proved: see docs/performance.md.
#pragma once

#include <array>

#include "kernels/experiment.hpp"
#include "kernels/stream.hpp"

namespace shoal::kernels {

/// The tables that sketch-inl.hpp reads.
struct Sketch {
  static constexpr int points = 24;

  // The settings on which the margin was measured (the benchmarks sketch_errors and sketch_worst_case).
  static constexpr int fewest_years = 100;
  static constexpr double highest_cv_limit = 1.5;

  // The margin, in units of ln(1 + CV²). Its terms are empirical: those benchmarks count the attempts that
  // they wrongly reject, which must stay under the 0.1% by which back ends may differ.
  static constexpr float margin_per_missed_sd = 1.25F;  ///< for the log biomass of the higher frequencies
  static constexpr float margin_per_sigma = 0.2F;       ///< for yearly steps within a span
  static constexpr float margin_years = 4;              ///< over the years, for the ends of a short series
  static constexpr float widest_margin = 0.75F;

  /// The weights of the parts of a bin that are symmetric and antisymmetric about the middle of the series.
  struct Wave {
    float even;
    float odd;
  };

  struct Rest {
    float log2_square;  ///< of the frequency
    float noise_variance;
    float level_variance;
  };

  /// Whether `null` lies within the settings that the margin was measured on.
  static bool serves(const NullSettings& null);

  Sketch() = default;
  explicit Sketch(int years);

  alignas(16) std::array<std::array<Wave, points / 2>, fine_phases> waves{};
  std::array<Rest, 3> rest{};
};

}  // namespace shoal::kernels
