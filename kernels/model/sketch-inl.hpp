// The sketch of an attempt; kernels/model/sketch.hpp says what it is for.
//
// Noise with amplitudes a[k] and phases φ[k] has the running sum (n/π) Σ a[k]/k sin(πku + φ[k]) at the share
// u of its n years. The sketch takes that sum, without its factor, at the ends of the spans.
#if defined(SHOAL_MODEL_SKETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_SKETCH_INL
#undef SHOAL_MODEL_SKETCH_INL
#else
#define SHOAL_MODEL_SKETCH_INL
#endif

#include <numbers>

#include "kernels/model/draws-inl.hpp"
#include "kernels/model/sketch.hpp"
#include "kernels/model/spectrum-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// The bins that a sketch follows, each as the weights of a cosine and of a sine.
template <class Real, int spans>
struct SketchBins {
  std::array<Real, spans> cosine;
  std::array<Real, spans> sine;
  Real fine_variance;  ///< the variance of their noise within the spans
};

template <int spans>
SHOAL_LANE void draw_bins(const Setup& setup, const SketchOf<spans>& sketch, const LaneAddress& address,
                          Real decay, SketchBins<Real, spans>& bins) {
  static_assert(fine_phases == block_bytes);
  std::array<Real, spans> sizes;
  fill_low_amplitudes<spans>(setup, decay - Real(1.0F), sizes);
  Real fine_variance = 0.0F;
  SHOAL_UNROLL(2)
  for (int first = 0; first < spans; first += block_bytes) {
    const bool is_fine = first == 0;
    const int block = is_fine ? 0 : 1 + first / block_bytes;
    const Words drawn = random_words(setup.null.seed, address, Purpose::phases, block);
    const std::array<Bits, 4> words{drawn.x, drawn.y, drawn.z, drawn.w};
    SHOAL_UNROLL_ON_GPU
    for (int word = 0; word < 4; ++word) {
      SHOAL_UNROLL(4)
      for (int byte = 0; byte < 4; ++byte) {
        const int k = first + 4 * word + byte;
        const Bits phase = shift_right(words[word], 8 * byte);
        const Complex<Real> bin = rotated_fine_phasor(is_fine ? phase : as_fine_phase(phase), sizes[k],
                                                      sketch.frequencies[k].phase_origin);
        bins.cosine[k] = bin.im;
        bins.sine[k] = bin.re;
        fine_variance =
            mul_add(sizes[k] * sizes[k], Real(sketch.frequencies[k].fine_variance), fine_variance);
      }
    }
  }
  bins.fine_variance = fine_variance;
}

/// At the ends of the spans, frequencies k and `spans` - k have the same cosines and sines apart from sign.
/// This stores their combined weight for even ends at index k, and for odd ends at index `spans` - k.
template <int spans>
SHOAL_LANE void fold_bins(SketchBins<Real, spans>& bins) {
  SHOAL_UNROLL_ON_GPU
  for (int k = 1; k < spans / 2; ++k) {
    const Real cosine = bins.cosine[k];
    const Real sine = bins.sine[k];
    bins.cosine[k] = cosine + bins.cosine[spans - k];
    bins.sine[k] = sine - bins.sine[spans - k];
    bins.cosine[spans - k] = cosine - bins.cosine[spans - k];
    bins.sine[spans - k] = sine + bins.sine[spans - k];
  }
}

/// Sums the waves at the end of each span. Ends j and `spans` - j share their terms: those that are symmetric
/// about the middle add to both, and the others change sign.
template <int spans>
SHOAL_LANE void sum_bins(const SketchOf<spans>& sketch, const SketchBins<Real, spans>& folded,
                         std::array<Real, spans + 1>& sums) {
  constexpr int group = SketchOf<spans>::group;
  SHOAL_UNROLL_ON_GPU
  for (int first = 0; first < spans / 2; first += group) {
    std::array<Real, group> symmetric{0.0F, 0.0F, 0.0F, 0.0F};
    std::array<Real, group> others = symmetric;
    const auto add = [&](int k, auto& with_cosine, auto& with_sine) SHOAL_LANE_LAMBDA {
      SHOAL_UNROLL(4)
      for (int j = 0; j < group; ++j) {
        const auto& wave = sketch.waves[first / group][k - 1][j];
        const int place = j % 2 == 0 ? k : spans - k;
        with_cosine[j] = mul_add(folded.cosine[place], Real(wave.cosine), with_cosine[j]);
        with_sine[j] = mul_add(folded.sine[place], Real(wave.sine), with_sine[j]);
      }
    };
    SHOAL_UNROLL_ON_GPU
    for (int k = 1; k < spans / 2; k += 2) {
      add(k, others, symmetric);
      add(k + 1, symmetric, others);
    }
    SHOAL_UNROLL(4)
    for (int j = 0; j < group; ++j) {
      sums[first + j] = symmetric[j] + others[j];
      sums[spans - first - j] = symmetric[j] - others[j];
    }
  }
  // In the middle every wave is 1, 0 or -1.
  Real middle = 0.0F;
  SHOAL_UNROLL(4)
  for (int k = 1; k < spans / 2; k += 4)
    middle = middle + ((folded.sine[k] - folded.cosine[k + 1]) - (folded.sine[k + 2] - folded.cosine[k + 3]));
  sums[spans / 2] = middle;
}

/// A sketch's estimate of an attempt's CV.
template <class Real>
struct SketchEstimate {
  Real spread;   ///< 1 + CV²
  Real margin;   ///< the allowance for error, as a share of `spread`
  Real most_cv;  ///< a bound on the CV, if that is small

  static SHOAL_LANE Real spread_at(double cv) { return setting(1 + cv * cv); }

  /// False where the CV is all but certain to be outside the filter.
  [[nodiscard]] SHOAL_LANE Mask may_pass(const Interval& cv_filter) const {
    const double low = cv_filter.low < SketchMargin::small_cv ? cv_filter.low : SketchMargin::small_cv;
    return spread < spread_at(cv_filter.high) * (Real(1.0F) + margin) && most_cv > setting(low);
  }
  /// True where the estimate is so far under the upper limit that a finer test would not repay its cost.
  [[nodiscard]] SHOAL_LANE Mask is_likely(const Interval& cv_filter) const {
    constexpr float share_of_margin = 0.6F;  // This value minimised the work under `paper` and `matched`.
    return spread * mul_add(margin, Real(share_of_margin), Real(1.0F)) < spread_at(cv_filter.high);
  }
};

template <int spans>
SHOAL_LANE SketchEstimate<Real> sketch_attempt(const Setup& setup, const SketchOf<spans>& sketch,
                                               const LaneAddress& address, Real colour, Real sigma) {
  constexpr float pi = std::numbers::pi_v<float>;
  const Real decay = amplitude_decay(colour);
  SketchBins<Real, spans> bins;
  draw_bins(setup, sketch, address, decay, bins);
  fold_bins(bins);
  std::array<Real, spans + 1> sums;
  sum_bins<spans>(sketch, bins, sums);

  // The noise's variance has three parts: between the spans, within them, and from the omitted frequencies.
  const Real mean_step = (sums[spans] - sums[0]) * Real(1.0F / spans);
  const Real step_squares = sum_over<Real>(spans, [&](Sums<Real>& squares, int j) SHOAL_LANE_LAMBDA {
                              const Real step = sums[j + 1] - sums[j] - mean_step;
                              squares.first = mul_add(step, step, squares.first);
                            }).first;
  Real variance = mul_add(step_squares, Real(spans / (pi * pi)), bins.fine_variance);
  Real missed_variance = 0.0F;
  for (const auto& node : sketch.rest) {
    const Real power = power_of_2(max(decay * Real(node.log2_square), Real(least_normal_exponent)));
    variance = mul_add(power, Real(node.noise_variance), variance);
    missed_variance = mul_add(power, Real(node.level_variance), missed_variance);
  }
  const Real scale = sigma / sqrt(variance);

  // A span's level is the mean of those at its ends. That blunts a peak, which errs on the side of passing.
  const float* ramp = setup.tables + setup.ramp;
  std::array<Real, spans> shape;
  const Sums<Real> shape_sums = sum_over<Real>(spans, [&](Sums<Real>& moments, int j) SHOAL_LANE_LAMBDA {
    shape[j] = neg_mul_add(mean_step + mean_step, Real(ramp[j]), sums[j] + sums[j + 1]);
    moments.first = moments.first + shape[j];
    moments.second = mul_add(shape[j], shape[j], moments.second);
  });
  const Real to_level = scale * Real(log2_e * static_cast<float>(setup.null.years) / (2 * pi));
  const Real highest = max_over<Real>(spans, [&](int j) SHOAL_LANE_LAMBDA { return shape[j]; }) * to_level;
  const Sums<Real> biomass = sum_over<Real>(spans, [&](Sums<Real>& moments, int j) SHOAL_LANE_LAMBDA {
    const Real value = rough_power_of_2(shape[j] * to_level, highest);
    moments.first = moments.first + value;
    moments.second = mul_add(value, value, moments.second);
  });

  // A small CV is close to the SD of log biomass, which rough powers of 2 would not resolve.
  const Real squares =
      neg_mul_add(shape_sums.first * Real(1.0F / spans), shape_sums.first, shape_sums.second);
  const Real log_sd = sqrt(abs(squares) * Real(ln_2 * ln_2 / spans)) * to_level;

  const SketchMargin& margin = sketch.margin;
  const Real missed_sd = scale * sqrt(missed_variance);
  const Real wanted = mul_add(missed_sd, Real(margin.per_missed_sd), Real(margin.least));
  // 1 + CV² is the mean square over the squared mean.
  return {.spread = biomass.second * Real(static_cast<float>(spans)) / (biomass.first * biomass.first),
          .margin = min(wanted, Real(margin.widest)),
          .most_cv = mul_add(log_sd, Real(SketchMargin::cv_per_log_sd),
                             missed_sd * Real(SketchMargin::cv_per_missed_sd))};
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
