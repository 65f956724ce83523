// Quantiles of many or of weighted values, and quantile regression.
#pragma once

#include "kernels/series/moments.hpp"

namespace shoal {

/// Gives what quantile() would for each share, from two passes over the values and without copying them all.
std::vector<double> float_quantiles(std::span<const float> values, std::span<const double> shares);

/// For each share, the least value whose cumulative weight reaches that share of the whole.
std::vector<double> weighted_quantiles(std::span<const double> values, std::span<const double> weights,
                                       std::span<const double> shares);

/// The line that minimises the sum of e (share - [e < 0]) over its residuals e (Koenker and Bassett 1978).
/// It passes through two of the points, and is one of the best if several tie. `x` must vary.
Line quantile_line(std::span<const double> x, std::span<const double> y, double share);

}  // namespace shoal
