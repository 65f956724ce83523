#pragma once

#include "host/tables/sheet.hpp"
#include "shoal/table.hpp"

namespace shoal {

/// The cells that a file of the table would have. Numbers are written with all their digits, so none changes.
Sheet sheet_of(const Table& table);

std::string hash_of_cells(const Sheet& sheet);

}  // namespace shoal
