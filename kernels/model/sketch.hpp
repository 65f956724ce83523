// Rules out an attempt before its transform.
//
// Under the growth model most attempts fail a limit of the CV, and most of those by far. The CV is mainly the
// work of the lowest frequencies, so a sketch of the biomass from those alone finds them at a tenth of the
// cost. It rejects only beyond a margin that grows with the part of the series that it leaves out.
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
  float least;          ///< for the rough powers of 2
  float per_missed_sd;  ///< for the log biomass of the higher frequencies
  float widest;

  /// The lower limit, or `small_cv` if that is less, is held against these multiples of the sketch's SD of
  /// log biomass and of the higher frequencies'.
  static constexpr double small_cv = 0.3;
  static constexpr float cv_per_log_sd = 1.4F;
  static constexpr float cv_per_missed_sd = 2;
};

/// The tables that sketch-inl.hpp reads. The years are cut into `spans` equal parts, and the frequencies
/// below `spans` are followed.
template <int spans>
struct SketchOf {
  /// Ends of spans that are summed at once. Twice as many sums fit the registers of every instruction set.
  static constexpr int group = 4;

  struct Wave {
    float cosine;
    float sine;
  };

  struct Frequency {
    float phase_origin;   ///< for turned_fine_phasor()
    float fine_variance;  ///< of the noise within a span, over the square of the level's amplitude
  };

  /// A node of the quadrature over the frequencies that are left out.
  struct Rest {
    float log2_square;  ///< of the frequency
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

/// Every attempt gets this one.
using Sketch = SketchOf<fine_phases>;
/// On a CPU, those that the first leaves in doubt get this one too.
using FineSketch = SketchOf<2 * fine_phases>;

}  // namespace shoal::kernels
