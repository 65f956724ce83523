// Selects stocks and rows by --stock, --exclude and --where.
#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

class StockSelection {
 public:
  explicit StockSelection(const ReadOptions& options);

  /// Whether to keep a stock that goes by any of these names.
  bool keeps(const Names& names);

  /// Warns of each pattern that matched nothing. For --stock this is an error if any stock was rejected.
  void check(Source& source) const;

 private:
  const ReadOptions& options_;
  std::vector<bool> has_kept_;
  std::vector<bool> has_excluded_;
  Names rejected_;
};

/// Applies --where, and returns the columns that it names.
std::vector<std::size_t> filter_rows(SheetTable& table, const Names& conditions);

}  // namespace shoal
