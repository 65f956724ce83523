// Detects a sheet that holds several tables, one under another, whose rows must not run together.
#pragma once

#include "host/stocks/header.hpp"

namespace shoal {

/// The advice that ends every error about several tables.
constexpr const char* one_table_remedy =
    "Save each table as a file or a sheet of its own, or join them into one table with a column `stock`.";

/// Throws InputError if another table starts under the first. Returns marked warnings about rows above the
/// header that look like data, and about a table that was taken to continue the first.
Names check_for_other_tables(const Header& header, std::optional<std::size_t> year_column);

}  // namespace shoal
