// Length frequencies with a column for each length class, and a row for each year or sample.
#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

/// If the document's table has length classes across, returns it with a row for each class. The
/// columns are then `count`, and either `lower` and `upper` or `length_heading`. `known` are the names of a
/// column of lengths, which shows that a table does not have them across.
std::optional<SheetTable> lengths_across(Document& document, const Names& known,
                                         const std::string& length_heading, const ReadOptions& options);

}  // namespace shoal
