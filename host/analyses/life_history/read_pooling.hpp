#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

/// Warns if the table has several species or stocks that the analysis pools. `groups` is the column by which
/// it does tell fish apart, if there is one.
void warn_of_pooling(const SheetTable& table, std::optional<std::size_t> groups = {});

}  // namespace shoal
