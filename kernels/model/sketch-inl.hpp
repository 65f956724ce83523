// The sketch of an attempt; kernels/model/sketch.hpp says what it is for.
#if defined(SHOAL_MODEL_SKETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_SKETCH_INL
#undef SHOAL_MODEL_SKETCH_INL
#else
#define SHOAL_MODEL_SKETCH_INL
#endif

#include "kernels/model/draws-inl.hpp"
#include "kernels/model/sketch.hpp"
#include "kernels/model/spectrum-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// The noise of the finely phased frequencies, in the middle of each of `points` equal spans of the years.
SHOAL_LANE void low_noise(const Setup& setup, const Sketch& sketch, const LaneAddress& address, Real decay,
                          std::array<Real, Sketch::points>& noise) {
  constexpr int points = Sketch::points;
  const Words words = random_words(setup.null.seed, address, Purpose::phases, 0);
  const std::array<Bits, 4> bytes{words.x, words.y, words.z, words.w};
  std::array<Real, fine_phases> even;
  std::array<Real, fine_phases> odd;
  const std::array<Real, fine_phases> sizes = low_amplitudes(setup, decay);
  SHOAL_UNROLL(16)
  for (int k = 1; k < fine_phases; ++k) {
    const Complex<Real> bin = fine_phasor(shift_right(bytes[k / 4], 8 * (k % 4)), sizes[k]);
    even[k] = k % 2 == 0 ? bin.re : bin.im;
    odd[k] = k % 2 == 0 ? bin.im : bin.re;
  }
  // Eight running sums at a time fit the registers of every instruction set.
  SHOAL_UNROLL_ON_GPU
  for (int first = 0; first < points / 2; first += 4) {
    std::array<Real, 4> evens{0.0F, 0.0F, 0.0F, 0.0F};
    std::array<Real, 4> odds = evens;
    SHOAL_UNROLL_ON_GPU
    for (int k = 1; k < fine_phases; ++k) {
      SHOAL_UNROLL(4)
      for (int j = 0; j < 4; ++j) {
        evens[j] = mul_add(even[k], Real(sketch.waves[k][first + j].even), evens[j]);
        odds[j] = mul_add(odd[k], Real(sketch.waves[k][first + j].odd), odds[j]);
      }
    }
    SHOAL_UNROLL(4)
    for (int j = 0; j < 4; ++j) {
      noise[first + j] = evens[j] + odds[j];
      noise[points - 1 - first - j] = evens[j] - odds[j];
    }
  }
}

template <class Real>
struct Outlook {
  Mask may_pass;   ///< false where the CV is all but certain to be over its limit
  Mask is_likely;  ///< the sketch itself is under the limit; only a hint, for ordering the work
};

SHOAL_LANE Outlook<Real> sketch_attempt(const Setup& setup, const Sketch& sketch, const LaneAddress& address,
                                        const Parameters<Real>& drawn) {
  constexpr int points = Sketch::points;
  const Real decay = amplitude_decay(drawn.colour);
  std::array<Real, points> series;
  low_noise(setup, sketch, address, decay, series);
  const Sums<Real> moments = sum_over<Real>(points, [&](Sums<Real>& sums, int j) SHOAL_LANE_LAMBDA {
    sums.first = sums.first + series[j];
    sums.second = mul_add(series[j], series[j], sums.second);
  });
  const Real mean = moments.first * Real(1.0F / points);
  Real variance = mul_sub(moments.second, Real(1.0F / points), mean * mean);
  Real missed = 0.0F;
  for (const Sketch::Rest& node : sketch.rest) {
    const Real power = amplitude(decay, node.log2_square);
    variance = mul_add(power, Real(node.noise_variance), variance);
    missed = mul_add(power, Real(node.level_variance), missed);
  }
  const Real scale = drawn.sigma / sqrt(variance);
  const auto years = static_cast<float>(setup.null.years);
  const Real half_step = scale * Real(log2_e * years / (2 * points));
  // Levels in the middle of each span blunt a peak, which errs on the side of passing.
  Real running = 0.0F;
  Real highest = -1e30F;
  SHOAL_UNROLL_ON_GPU
  for (Real& value : series) {
    const Real growth = value - mean;
    value = mul_add(growth, half_step, running);
    running = mul_add(growth, half_step + half_step, running);
    highest = max(highest, value);
  }
  const Sums<Real> biomass = sum_over<Real>(points, [&](Sums<Real>& sums, int j) SHOAL_LANE_LAMBDA {
    const Real value = power_of_2(max(series[j] - highest, Real(-60.0F)));
    sums.first = sums.first + value;
    sums.second = mul_add(value, value, sums.second);
  });
  // 1 + CV² is the mean square over the squared mean.
  const Real least = mul_add(drawn.sigma, Real(Sketch::margin_per_sigma), Real(Sketch::margin_years / years));
  const Real margin = min(mul_add(scale * sqrt(missed), Real(Sketch::margin_per_missed_sd), least),
                          Real(Sketch::widest_margin));
  const double highest_cv = setup.null.cv_filter.high;
  const Real limit = setting(1 + highest_cv * highest_cv);
  const auto is_under = [&](Real ratio) SHOAL_LANE_LAMBDA {
    return biomass.second * Real(static_cast<float>(points)) < ratio * biomass.first * biomass.first;
  };
  return {.may_pass = is_under(power_of_2(margin * Real(log2_e)) * limit), .is_likely = is_under(limit)};
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
