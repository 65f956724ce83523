// The sketch is an early rejection test. It estimates an attempt's CV from a low-resolution version of the
// series, and so can reject the attempt before its full Fourier transform.
//
// Under the growth model most attempts fail a limit of the CV, and most of those fail by far. The CV comes
// mainly from the lowest frequencies, so biomass built from those alone finds such attempts at a tenth of the
// cost. The test rejects only beyond a margin, which grows with the variance of the omitted frequencies.
//
// Its bound is measured, not proved: it drops under 1 in 100,000 of the attempts that would have passed from
// a wide density, and under 1 in 2,000 at the worst fixed β and σ (docs/shortcuts.md). The setting `sketch`
// turns it off.
#pragma once

#include <array>

#include "kernels/experiment.hpp"
#include "kernels/stream.hpp"

namespace shoal::kernels {

/// Whether `null` allows the sketch, and lies within the settings that its margin was measured on.
bool uses_sketch(const NullSettings& null);

/// How far a sketch's 1 + CV² may be from that of its series, as a share of it. The terms are empirical: the
/// benchmarks sketch_errors and sketch_worst_case count the attempts that they wrongly reject.
struct SketchMargin {
  float least;          ///< allows for the error of rough_power_of_2()
  float per_missed_sd;  ///< is multiplied by the SD of log biomass from the omitted frequencies
  float widest;

  /// The test of the CV's lower limit bounds the CV by the sum of these multiples of two SDs of log biomass:
  /// the sketch's own, and that of the omitted frequencies. A lower limit above `small_cv` is taken as
  /// `small_cv`.
  static constexpr double small_cv = 0.3;
  static constexpr float cv_per_log_sd = 1.4F;
  static constexpr float cv_per_missed_sd = 2;
};

/// The tables that sketch-inl.hpp reads. The years are cut into `spans` equal parts, and the frequencies
/// below `spans` are followed.
template <int spans>
struct SketchOf {
  /// The number of span ends that are summed at once. Twice this many sums fit the registers of every
  /// instruction set.
  static constexpr int group = 4;

  struct Wave {
    float cosine;
    float sine;
  };

  struct Frequency {
    float phase_origin;   ///< for rotated_fine_phasor()
    float fine_variance;  ///< of the noise within a span, over the square of the level's amplitude
  };

  /// A node of the quadrature over the frequencies that are left out.
  struct Rest {
    float log2_square;  ///< log2 of the squared frequency
    float noise_variance;
    float level_variance;
  };

  SketchOf() = default;
  explicit SketchOf(int years);

  /// [group][frequency - 1][end within the group], for the first half of the ends and of the frequencies.
  alignas(16) std::array<std::array<std::array<Wave, group>, spans / 2>, spans / 2 / group> waves{};
  std::array<Frequency, spans> frequencies{};
  std::array<Rest, 3> rest{};
  SketchMargin margin{};
};

/// The first sketch, of 16 spans, is applied to every attempt.
using Sketch = SketchOf<fine_phases>;
/// On a CPU, an attempt that the first sketch finds borderline gets this one, of 32 spans, too.
using FineSketch = SketchOf<2 * fine_phases>;

}  // namespace shoal::kernels
