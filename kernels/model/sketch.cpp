#include "kernels/model/sketch.hpp"

#include <cmath>
#include <numbers>

namespace shoal::kernels {

bool Sketch::serves(const NullSettings& null) {
  return null.population == Population::growth && null.noise == Noise::spectral &&
         null.synthesis == Synthesis::independent && !null.checks_noise && null.years >= fewest_years &&
         null.years == smooth_length(null.years) && null.filter_on == FilterOn::series &&
         null.cv_filter.high <= highest_cv_limit;
}

Sketch::Sketch(int years) {
  for (int k = 1; k < fine_phases; ++k) {
    for (int j = 0; j < points / 2; ++j) {
      const double angle = std::numbers::pi * k * (j + 0.5) / points;
      const auto cosine = static_cast<float>(std::cos(angle));
      const auto sine = static_cast<float>(-std::sin(angle));
      waves[k][j] = k % 2 == 0 ? Wave{cosine, sine} : Wave{sine, cosine};
    }
  }
  // Three-point Gauss-Legendre in log frequency sums over the frequencies that are left out.
  const double low = std::log(fine_phases - 0.5);
  const double half = (std::log(years - 0.5) - low) / 2;
  for (int i = 0; i < 3; ++i) {
    const double k = std::exp(low + half * (1 + (i - 1) * std::sqrt(0.6)));
    const double variance = half * k * (i == 1 ? 8 : 5) / 18;
    const double step = 2 * std::sin(std::numbers::pi * k / (2 * years));
    rest[i] = {static_cast<float>(2 * std::log2(k)), static_cast<float>(variance),
               static_cast<float>(variance / (step * step))};
  }
}

}  // namespace shoal::kernels
