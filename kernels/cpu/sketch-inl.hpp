// Rules out an attempt before its transform.
//
// Under the growth model most attempts fail the upper limit of the CV, and most of those by far. The CV is
// mainly the work of the lowest frequencies, so a sketch of the series from those alone finds them at a tenth
// of the cost. It rejects only beyond a margin that grows with the part of the series that it leaves out. The
// margin is measured, not proved: see docs/performance.md.
#if defined(SHOAL_CPU_SKETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_SKETCH_INL
#undef SHOAL_CPU_SKETCH_INL
#else
#define SHOAL_CPU_SKETCH_INL
#endif

#include <cmath>
#include <numbers>

#include "kernels/cpu/spectrum-inl.hpp"
#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

class Sketch {
 public:
  /// Whether `setup` lies within the settings that the margin was measured on.
  static bool serves(const Setup& setup) {
    const NullSettings& null = setup.null;
    return null.population == Population::growth && null.noise == Noise::spectral &&
           null.synthesis == Synthesis::independent && !null.checks_noise && null.years >= fewest_years &&
           null.years == setup.whole.size && null.filter_on == FilterOn::series &&
           null.cv_filter.high <= highest_cv_limit;
  }

  void load(const Setup& setup) {
    setup_ = setup;
    for (int k = 1; k < fine_phases; ++k) {
      for (int j = 0; j < points / 2; ++j) {
        const double angle = std::numbers::pi * k * (j + 0.5) / points;
        const auto cosine = static_cast<float>(std::cos(angle));
        const auto sine = static_cast<float>(-std::sin(angle));
        waves_[k][j] = k % 2 == 0 ? Wave{cosine, sine} : Wave{sine, cosine};
      }
    }
    // Three-point Gauss-Legendre in log frequency sums over the frequencies that are left out.
    const double low = std::log(fine_phases - 0.5);
    const double half = (std::log(setup.whole.size - 0.5) - low) / 2;
    for (int i = 0; i < 3; ++i) {
      const double k = std::exp(low + half * (1 + (i - 1) * std::sqrt(0.6)));
      const double variance = half * k * (i == 1 ? 8 : 5) / 18;
      const double step = 2 * std::sin(std::numbers::pi * k / (2 * setup.whole.size));
      rest_[i] = {static_cast<float>(2 * std::log2(k)), static_cast<float>(variance),
                  static_cast<float>(variance / (step * step))};
    }
  }

  /// False where the CV is all but certain to be over its limit.
  [[nodiscard]] HWY_NOINLINE Mask may_pass(const LaneAddress& address, const Parameters<Real>& drawn) const {
    const Real decay = amplitude_decay(drawn.colour);
    std::array<Real, points> series;
    low_noise(address, decay, series);
    const Sums<Real> moments = sum_over<Real>(points, [&](Sums<Real>& sums, int j) SHOAL_LANE_LAMBDA {
      sums.first = sums.first + series[j];
      sums.second = mul_add(series[j], series[j], sums.second);
    });
    const Real mean = moments.first * Real(1.0F / points);
    Real variance = mul_sub(moments.second, Real(1.0F / points), mean * mean);
    Real missed = 0.0F;
    for (const Rest& node : rest_) {
      const Real power = amplitude(decay, node.log2_square);
      variance = mul_add(power, Real(node.noise_variance), variance);
      missed = mul_add(power, Real(node.level_variance), missed);
    }
    const Real scale = drawn.sigma / sqrt(variance);
    const auto years = static_cast<float>(setup_.null.years);
    const Real half_step = scale * Real(log2_e * years / (2 * points));
    // Levels in the middle of each span blunt a peak, which errs on the side of passing.
    Real running = 0.0F;
    Real highest = -1e30F;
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
    const Real least = mul_add(drawn.sigma, Real(margin_per_sigma), Real(margin_years / years));
    const Real margin =
        min(mul_add(scale * sqrt(missed), Real(margin_per_missed_sd), least), Real(widest_margin));
    const Real limit =
        power_of_2(margin * Real(log2_e)) * setting(1 + std::pow(setup_.null.cv_filter.high, 2));
    return biomass.second * Real(static_cast<float>(points)) < limit * biomass.first * biomass.first;
  }

 private:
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

  /// The noise of the finely phased frequencies, in the middle of each of `points` equal spans of the years.
  SHOAL_LANE void low_noise(const LaneAddress& address, Real decay, std::array<Real, points>& noise) const {
    const Words words = random_words(setup_.null.seed, address, Purpose::phases, 0);
    const std::array<Bits, 4> bytes{words.x, words.y, words.z, words.w};
    std::array<Real, fine_phases> even;
    std::array<Real, fine_phases> odd;
    const std::array<Real, fine_phases> sizes = low_amplitudes(setup_, decay);
    HWY_UNROLL(16)
    for (int k = 1; k < fine_phases; ++k) {
      const Point bin = fine_phasor(shift_right(bytes[k / 4], 8 * (k % 4)), sizes[k]);
      even[k] = k % 2 == 0 ? bin.re : bin.im;
      odd[k] = k % 2 == 0 ? bin.im : bin.re;
    }
    // Eight running sums at a time fit the registers of every instruction set.
    for (int first = 0; first < points / 2; first += 4) {
      std::array<Real, 4> evens{0.0F, 0.0F, 0.0F, 0.0F};
      std::array<Real, 4> odds = evens;
      for (int k = 1; k < fine_phases; ++k) {
        HWY_UNROLL(4)
        for (int j = 0; j < 4; ++j) {
          evens[j] = mul_add(even[k], Real(waves_[k][first + j].even), evens[j]);
          odds[j] = mul_add(odd[k], Real(waves_[k][first + j].odd), odds[j]);
        }
      }
      HWY_UNROLL(4)
      for (int j = 0; j < 4; ++j) {
        noise[first + j] = evens[j] + odds[j];
        noise[points - 1 - first - j] = evens[j] - odds[j];
      }
    }
  }

  Setup setup_;
  std::array<std::array<Wave, points / 2>, fine_phases> waves_{};
  std::array<Rest, 3> rest_{};
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
