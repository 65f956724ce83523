#pragma once

#include <string>

#include "shoal/fit.hpp"

namespace shoal {

constexpr std::size_t forage_stocks = 55;

/// The embedded stocks, repeated or cut to this many. Each has a name of its own, as a fit table must.
inline TestData repeated_stocks(std::size_t stocks) {
  TestData data = forage_fish();
  for (FitTable& table : data.tables) {
    const std::vector<StockFit> rows = table.rows;
    table.rows.resize(stocks);
    for (std::size_t i = rows.size(); i < stocks; ++i) {
      table.rows[i] = rows[i % rows.size()];
      table.rows[i].stock += " " + std::to_string(i);
    }
  }
  return data;
}

}  // namespace shoal
