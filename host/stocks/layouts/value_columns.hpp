// Reads tables that have a row for each year, once a layout has identified their columns.
#pragma once

#include "host/stocks/layouts/row_owners.hpp"

namespace shoal {

struct ValueColumn {
  std::size_t column = 0;
  Label label;
  std::string stock;                ///< set if the column is a stock of its own
  std::optional<Coordinate> fleet;  ///< set if the column is one of several that are summed
  std::optional<std::size_t> description_column;
  std::optional<std::size_t> unit_column;
  std::function<bool(std::size_t)> takes_row;  ///< selects the rows to read; if empty, all are read
};

/// Whether a column of this header has a Role, by --column or by its name.
bool has_role_column(const Header& header, const Collector& collector);

/// The columns of the open table that have a Role. `is_skipped` omits roles that --column did not assign.
std::vector<ValueColumn> role_columns(Collector& collector, const std::function<bool(int)>& is_skipped = {});

/// Makes each of these columns a fleet, so that they are summed into one series.
std::vector<ValueColumn> fleet_columns(Collector& collector, int role,
                                       const std::vector<std::size_t>& columns);

/// The column of units that serves every mass in the table, if there is one.
std::optional<std::size_t> shared_unit_column(Collector& collector);

void read_value_columns(Collector& collector, RowOwners& owners, const std::vector<ValueColumn>& columns);

}  // namespace shoal
