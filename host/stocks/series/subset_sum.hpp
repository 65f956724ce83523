// Finds the series that add up to another, to recognise a total whose label does not say what it sums.
#pragma once

#include <cstdint>
#include <vector>

namespace shoal {

/// A value for each year, with NaN where there is none.
using YearlyAmounts = std::vector<double>;

struct SubsetSum {
  std::vector<std::size_t> members;  ///< indices of the candidates; empty if no subset was found
  bool is_beyond_chance = false;     ///< whether the values alone show that the target is their total
};

/// Finds candidates that add up to `target`, apart from rounding, in each year in which they all have a
/// value, and do not exceed it in the others. The search stops once it has spent `budget` steps, which it
/// deducts.
SubsetSum find_subset_sum(const YearlyAmounts& target, const std::vector<const YearlyAmounts*>& candidates,
                          std::int64_t& budget);

}  // namespace shoal
