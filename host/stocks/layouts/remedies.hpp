// Suggests the options that would read a table whose names are not known, the likeliest first.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// The Role that the table's titles, its first row's text or its file's name suggest for its values.
std::optional<int> role_from_context(const SheetTable& table);

/// The marked --column options that would give a role to columns or rows of these names. If the words of any
/// name suggest its role, that is the only remedy. Otherwise the first name is offered
/// with each of `roles`.
Names naming_remedies(const Names& names, const std::vector<int>& roles);

/// The marked --stock-columns option for the role, or the two usual ones if it is not known.
std::string stock_columns_remedies(std::optional<int> role);

}  // namespace shoal
