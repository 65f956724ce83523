// The data frames that FLR makes of an FLStock or of FLQuants: a row for each slot, age, year, unit, season,
// area and iteration.
#pragma once

#include "host/stocks/layouts/row_series.hpp"

namespace shoal {

/// Whether the key is that of a slot that only FLR has, such as stock.n.
bool is_flr_slot(std::string_view key);

/// `quantities` is the column that names each row's quantity.
bool is_flr_table(const SheetTable& table, std::size_t quantities);

class FlrDimensions {
 public:
  /// Makes the open table's units, seasons and areas parts of a year. Iterations are rivals, and are not.
  explicit FlrDimensions(Collector& collector);

  /// Whether to read the row. If not, the reason is recorded.
  bool takes(std::size_t row, const RowLabel& label, RowSeries& series);

 private:
  OpenTable& table_;
  std::optional<std::size_t> ages_;
  std::optional<std::size_t> seasons_;
};

}  // namespace shoal
