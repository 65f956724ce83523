#include "kernels/series/stepwise_noise.hpp"

#include <cmath>

namespace shoal::kernels {

std::vector<double> ar1_noise(std::uint64_t seed, Address address, int years, double phi) {
  RandomStream innovations(seed, Purpose::innovations, address);
  std::vector<double> noise(years);
  noise[0] = innovations.normal();
  for (int t = 1; t < years; ++t)
    noise[t] = phi * noise[t - 1] + std::sqrt(1 - phi * phi) * innovations.normal();
  return noise;
}

std::vector<double> regime_noise(std::uint64_t seed, Address address, int years, Regimes regimes) {
  RandomStream innovations(seed, Purpose::innovations, address);
  RandomStream levels(seed, Purpose::regime_levels, address);
  RandomStream shifts(seed, Purpose::regime_shifts, address);
  std::vector<double> noise(years);
  double level = 0;
  for (int t = 0; t < years; ++t) {
    // Every year draws a level, used or not, as the lanes of the other back ends must.
    const double new_level = levels.normal();
    const bool shifts_now = shifts.uniform() < 1 / regimes.mean_years;
    if (t == 0 || shifts_now) level = new_level;
    noise[t] =
        std::sqrt(regimes.level_share) * level + std::sqrt(1 - regimes.level_share) * innovations.normal();
  }
  return noise;
}

}  // namespace shoal::kernels
