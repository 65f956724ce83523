// What --stock, --exclude and --where keep.
#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

class StockSelection {
 public:
  explicit StockSelection(const ReadOptions& options);

  /// Whether to keep a stock that goes by any of these names.
  bool keeps(const Names& names);

  /// Warns of a pattern that matched nothing. For --stock it is an error, if some stock was passed over.
  void check(Source& source) const;

 private:
  const ReadOptions& options_;
  std::vector<bool> has_kept_;
  std::vector<bool> has_excluded_;
  Names passed_over_;
};

/// Applies --where, and returns the columns that it names.
std::vector<std::size_t> filter_rows(SheetTable& table, const Names& conditions);

}  // namespace shoal
