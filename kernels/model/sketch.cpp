#include "kernels/model/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace shoal::kernels {
namespace {

// The settings on which the margins were measured.
constexpr int fewest_sketched_years = 100;
constexpr double highest_sketched_cv = 1.5;

constexpr SketchMargin first_margin{.least = 0.04F, .per_missed_sd = 0.75F, .widest = 0.4F};
constexpr SketchMargin fine_margin{.least = 0.04F, .per_missed_sd = 0.7F, .widest = 0.33F};
/// Under this many years the widest margin grows, since a one-year peak is then a larger part of the series.
constexpr double years_of_narrowest_margin = 150;

/// The share of a wave's variance that is left in its means over stretches of `angle` radians.
double share_in_means(double angle) { return std::pow(std::sin(angle / 2) / (angle / 2), 2); }

}  // namespace

bool uses_sketch(const NullSettings& null) {
  return null.sketches && null.population == Population::growth && null.noise == Noise::spectral &&
         null.synthesis == Synthesis::independent && !null.checks_noise &&
         null.years >= fewest_sketched_years && null.years == smooth_length(null.years) &&
         null.filter_on == FilterOn::series && null.cv_filter.high <= highest_sketched_cv;
}

template <int spans>
SketchOf<spans>::SketchOf(int years) : margin(spans == fine_phases ? first_margin : fine_margin) {
  margin.widest *= static_cast<float>(std::max(1.0, years_of_narrowest_margin / years));
  const auto span_angle = [](int k) { return std::numbers::pi * k / spans; };
  for (int k = 1; k <= spans / 2; ++k) {
    for (int j = 0; j < spans / 2; ++j) {
      waves[j / group][k - 1][j % group] = {.cosine = static_cast<float>(std::cos(span_angle(k) * j)),
                                            .sine = static_cast<float>(std::sin(span_angle(k) * j))};
    }
  }
  for (int k = 1; k < spans; ++k) {
    // A level is the sum of the noise up to half a year before.
    const double lag = 0.5 * k / years;
    const double origin = k < fine_phases ? fine_phase_origin : coarse_phase_origin;
    frequencies[k] = {.phase_origin = static_cast<float>(origin + lag),
                      .fine_variance = static_cast<float>(0.5 * k * k * (1 - share_in_means(span_angle(k))))};
  }
  // Three-point Gauss-Legendre in log frequency.
  const double low = std::log(spans - 0.5);
  const double half = (std::log(years - 0.5) - low) / 2;
  for (int i = 0; i < 3; ++i) {
    const double k = std::exp(low + half * (1 + (i - 1) * std::sqrt(0.6)));
    const double variance = half * k * (i == 1 ? 8 : 5) / 18;
    const double step = 2 * std::sin(std::numbers::pi * k / (2 * years));
    rest[i] = {.log2_square = static_cast<float>(2 * std::log2(k)),
               .noise_variance = static_cast<float>(variance),
               .level_variance = static_cast<float>(variance / (step * step))};
  }
}

template struct SketchOf<fine_phases>;
template struct SketchOf<2 * fine_phases>;

}  // namespace shoal::kernels
