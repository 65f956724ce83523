// Summaries in double precision, for the reference back end and the host's analyses.
#pragma once

#include <algorithm>
#include <cmath>

#include <numeric>
#include <span>
#include <vector>

#include "kernels/checks.hpp"
#include "shoal/model.hpp"

namespace shoal {

inline std::vector<double> present_values(std::span<const double> values) {
  std::vector<double> kept(values.begin(), values.end());
  std::erase_if(kept, [](double value) { return !present(value); });
  return kept;
}

inline double sum(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

inline double mean(std::span<const double> values) {
  return values.empty() ? missing : sum(values) / static_cast<double>(values.size());
}

/// The sample standard deviation, with divisor n - 1.
inline double standard_deviation(std::span<const double> values) {
  if (values.size() < 2) return missing;
  const double centre = mean(values);
  double squares = 0;
  for (const double value : values) squares += (value - centre) * (value - centre);
  return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

/// Interpolates linearly at the zero-based position (n - 1) × share, as R's quantile type 7 does.
inline double quantile(std::vector<double> values, double share) {
  SHOAL_EXPECT(share >= 0 && share <= 1);
  if (values.empty()) return missing;
  const double position = share * static_cast<double>(values.size() - 1);
  const auto lower = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::nth_element(values.begin(), lower, values.end());
  const double weight = position - std::floor(position);
  return weight == 0 ? *lower : *lower + weight * (*std::min_element(lower + 1, values.end()) - *lower);
}

inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

struct Line {
  double intercept = 0;
  double slope = 0;

  [[nodiscard]] double at(double x) const { return intercept + slope * x; }
};

inline Line least_squares(std::span<const double> x, std::span<const double> y) {
  SHOAL_EXPECT(x.size() == y.size());
  const double x_mean = mean(x);
  const double y_mean = mean(y);
  double xx = 0;
  double xy = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    xx += (x[i] - x_mean) * (x[i] - x_mean);
    xy += (x[i] - x_mean) * (y[i] - y_mean);
  }
  return {y_mean - xy / xx * x_mean, xy / xx};
}

struct LineErrors {
  double intercept = 0;
  double slope = 0;
};

inline LineErrors standard_errors(const Line& line, std::span<const double> x, std::span<const double> y) {
  const auto n = static_cast<double>(x.size());
  if (n < 3) return {missing, missing};
  double squares = 0;
  for (std::size_t i = 0; i < x.size(); ++i) squares += std::pow(y[i] - line.at(x[i]), 2);
  const double variance = squares / (n - 2);
  const double xx = std::pow(standard_deviation(x), 2) * (n - 1);
  return {std::sqrt(variance * (1 / n + std::pow(mean(x), 2) / xx)), std::sqrt(variance / xx)};
}

}  // namespace shoal
