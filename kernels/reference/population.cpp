#include "kernels/reference/population.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/series/moments.hpp"

namespace shoal::kernels::reference {
namespace {

/// ln B[t+1] = ln B[t] + σ noise[t].
Trajectory grow(const KernelCentre& drawn, const std::vector<double>& noise) {
  std::vector<double> levels(noise.size(), 0.0);
  for (std::size_t t = 1; t < levels.size(); ++t) levels[t] = levels[t - 1] + drawn.sigma * noise[t - 1];
  return {.levels = levels, .is_logarithmic = true};
}

/// Lognormal production with mean M, so that unfished biomass averages 1, and never under `floor`.
std::vector<double> production_series(std::vector<double> series, const KernelCentre& drawn, double floor) {
  for (double& value : series) value = std::exp(drawn.sigma * value);
  const double scale = drawn.mortality / mean(series);
  for (double& value : series) value = std::max(value * scale - floor, 0.0);
  const double shrink = (drawn.mortality - floor) / mean(series);
  for (double& value : series) value = floor + value * shrink;
  return series;
}

/// B[t+1] = (1 - M) B[t] + P[t].
Trajectory produce(const KernelCentre& drawn, const std::vector<double>& noise, double floor) {
  const std::vector<double> production = production_series(noise, drawn, floor);
  std::vector<double> levels(noise.size(), 1.0);
  for (std::size_t t = 1; t < levels.size(); ++t) {
    levels[t] = (1 - drawn.mortality) * levels[t - 1] + production[t - 1];
  }
  return {.levels = levels, .production = production};
}

}  // namespace

Trajectory run_population(const NullSettings& null, const KernelCentre& drawn,
                          const std::vector<double>& noise) {
  switch (null.population) {
    case Population::growth: return grow(drawn, noise);
    case Population::production: return produce(drawn, noise, null.production_floor);
  }
  SHOAL_UNREACHABLE();
}

std::vector<double> last_years(const Trajectory& trajectory, int length) {
  SHOAL_EXPECT(length > 0 && length <= std::ssize(trajectory.levels));
  std::vector<double> window(trajectory.levels.end() - length, trajectory.levels.end());
  if (trajectory.is_logarithmic) {
    const double highest = *std::max_element(window.begin(), window.end());
    for (double& value : window) value = std::exp(value - highest);
  }
  const double centre = mean(window);
  for (double& value : window) value /= centre;
  return window;
}

}  // namespace shoal::kernels::reference
