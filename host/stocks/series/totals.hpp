// Works out which parts of a series are totals of others, so that each tonne is counted once.
#pragma once

#include <set>

#include "host/stocks/series/assessment.hpp"
#include "host/stocks/series/subset_sum.hpp"

namespace shoal {

/// The readings of each year, sorted by part.
using ReadingsByYear = std::map<int, std::vector<Reading>>;

/// One part of a series, such as a fleet, with the parts that it includes.
struct SeriesPart {
  Parts::Id id = 0;
  std::set<std::size_t> inside;  ///< indices of all the parts that it includes, directly or not
  bool is_whole_sum = false;     ///< those parts should add up to it, which the areas within an area need not
};

/// Where the values may show a total that the labels do not.
enum class TotalsByValue {
  nowhere,
  doubtful_labels,  ///< only under a blank label or a subtotal's
  areas,
  anywhere,
};

/// Lists the parts of the series in order of id, and finds what each includes. `doubts` gets a warning for
/// each conclusion that the labels do not confirm.
std::vector<SeriesPart> find_totals(const ReadingsByYear& years, const std::vector<Parts::Id>& blank_parts,
                                    Parts& parts, TotalsByValue by_value, Names& doubts);

/// The index of a part in the list that find_totals() gave.
std::size_t index_of(const std::vector<SeriesPart>& list, Parts::Id id);

}  // namespace shoal
