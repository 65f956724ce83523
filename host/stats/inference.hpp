#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace shoal {

/// The P value of a Monte Carlo test, which counts the observed value among the replicates.
inline double monte_carlo_p(std::uint64_t as_extreme, std::uint64_t replicates) {
  return static_cast<double>(1 + as_extreme) / static_cast<double>(1 + replicates);
}

/// The standard error of a proportion estimated from this many trials.
double binomial_standard_error(double share, std::uint64_t trials);

/// Adjusts P values for the false discovery rate (Benjamini and Hochberg 1995). NaN values stay NaN and do
/// not count as tests.
std::vector<double> benjamini_hochberg(std::span<const double> p);

/// The two-sided P value of Welch's t test.
double welch_p(std::span<const double> a, std::span<const double> b);

/// The median of the slopes between all pairs of points that differ in x (Theil 1950; Sen 1968).
double theil_sen_slope(std::span<const double> x, std::span<const double> y);

/// The largest of the counts, or 0 if there are none.
template <class Count>
Count largest_count(const std::vector<Count>& counts) {
  constexpr std::size_t stretch = 256;  // a fixed length, which compilers vectorise at -O2
  Count largest = 0;
  std::size_t at = 0;
  for (; at + stretch <= counts.size(); at += stretch) {
    for (std::size_t i = 0; i < stretch; ++i) largest = std::max(largest, counts[at + i]);
  }
  for (; at < counts.size(); ++at) largest = std::max(largest, counts[at]);
  return largest;
}

struct Envelope {
  double p = 1;
  std::vector<std::uint32_t> low;  ///< the observed curve leaves [low, high] only if p <= alpha
  std::vector<std::uint32_t> high;
};

/// The two-sided global envelope test by extreme rank length (Myllymäki et al. 2017), on curves of counts.
/// `curves` is [curve][point], with the observed curve first. Ties take their mid-rank.
/// A Count is std::uint8_t, which is faster, or std::uint32_t.
template <class Count>
Envelope global_envelope(const std::vector<Count>& curves, std::size_t points, double alpha);

}  // namespace shoal
