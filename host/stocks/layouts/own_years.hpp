// A table may give a series years of its own, in a column such as index_year or a second Year.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// If the heading is a word for the year beside other text, as in "index_year" or "Year.1", that text's key.
std::optional<std::string> beside_year_word(const Heading& heading);

/// Groups the columns of values by the column that gives their years, and takes those columns.
std::vector<DatedColumns> group_by_years(Collector& collector, std::size_t year_column,
                                         const std::vector<std::size_t>& value_columns);

}  // namespace shoal
