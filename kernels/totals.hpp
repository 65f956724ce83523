// The sums that a test keeps of its replicates.
#pragma once

#include <span>
#include <vector>

#include "kernels/engine.hpp"
#include "kernels/fixed_point.hpp"
#include "shoal/statistic_index.hpp"

namespace shoal::kernels {

/// A simulated value this near to the observed one counts as equal to it.
constexpr double tie_allowance = 1e-9;

struct StatisticTotals {
  std::uint64_t count = 0;  ///< the replicates in which the statistic exists
  std::uint64_t at_or_below = 0;
  std::uint64_t at_or_above = 0;
  SplitSum sum;
  SplitSum squares;

  SHOAL_HOST_DEVICE void add(double value, double observed) {
    if (!present(value)) return;
    ++count;
    at_or_below += value <= observed + tie_allowance ? 1 : 0;
    at_or_above += value >= observed - tie_allowance ? 1 : 0;
    sum.add(value);
    squares.add(value * value);
  }
  bool operator==(const StatisticTotals&) const = default;
};

struct Totals {
  std::vector<StatisticTotals> statistics;  ///< [scoring][statistic], and last the mean σ
  std::vector<std::uint64_t> curves;  ///< [measure][point][count]: replicates with so many windows there

  Totals() = default;
  explicit Totals(const Experiment& experiment);
  /// Adds the totals of other replicates, which are at the start of the two spans.
  void add(std::span<const StatisticTotals> more_statistics, std::span<const std::uint64_t> more_curves);
  bool operator==(const Totals&) const = default;
};

/// Computes a statistic from one set of stocks' medians (indexed by Measure) and scores (indexed by Score).
/// Returns NaN if it does not exist.
template <class Medians, class Scores>
SHOAL_HOST_DEVICE double statistic_value(int index, const Medians& medians, const Scores& scores,
                                         double stocks) {
  struct Quotient {
    double top;
    double bottom;
  };
  // Threads that take different cases then share the one division.
  const Quotient quotient = [&]() -> Quotient {
    switch (static_cast<statistic::Index>(index)) {
      case statistic::median_minimum: return {medians[Measure::minimum], 1};
      case statistic::share_collapsed: return {scores[Score::collapsed], stocks};
      case statistic::mean_collapsed_minimum: return {scores[Score::minimum_sum], scores[Score::collapsed]};
      case statistic::mean_recovery_years: return {scores[Score::recovery_sum], scores[Score::recovered]};
      case statistic::peak_share_collapsed: return {scores[Score::peak_collapsed], stocks};
      case statistic::peak_share_below: return {scores[Score::peak_below], stocks};
      case statistic::median_maximum: return {medians[Measure::maximum], 1};
      case statistic::median_cv: return {medians[Measure::cv], 1};
      case statistic::median_beta: return {medians[Measure::beta], 1};
      case statistic::count: break;
    }
    SHOAL_UNREACHABLE();
  }();
  return quotient.top / quotient.bottom;
}

using StatisticValues = std::array<double, statistic::count>;

StatisticValues simulated_statistics(const Outcome& outcome, int scoring, int slots, std::size_t replicate);

/// Sums an outcome's replicates. `observed` is indexed by scoring and then by statistic.
Totals totals_of(const Experiment& experiment, std::span<const double> observed, const Outcome& outcome);

}  // namespace shoal::kernels
