// Statistics of ranks. Ties take their mid-rank. Each gives NaN if the values do not vary.
#pragma once

#include <span>
#include <vector>

namespace shoal {

/// Spearman's rank correlation coefficient.
double rank_correlation(std::span<const double> x, std::span<const double> y);

/// The two-sided P value of Kendall's test. As in R, it is exact for under 50 points without ties, and
/// otherwise uses the normal approximation.
double kendall_p(std::span<const double> x, std::span<const double> y);

/// The P value of the Kruskal-Wallis test that the groups share a distribution. Empty groups do not count.
double kruskal_wallis_p(const std::vector<std::vector<double>>& groups);

}  // namespace shoal
