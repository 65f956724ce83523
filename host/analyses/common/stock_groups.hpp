// Divides stocks into groups by one of their columns.
#pragma once

#include "host/core/message.hpp"
#include "shoal/fields.hpp"

namespace shoal {

/// The indices of the rows in each group, by its name. `stock_of` gives a row's `name` and `attributes`. A
/// stock with no value gets a warning, and it is an error if none has one.
template <class Row, class StockOf = std::identity>
std::map<std::string, std::vector<std::size_t>> group_rows(const std::vector<Row>& rows,
                                                           const std::string& column, Names& warnings,
                                                           StockOf stock_of = {}) {
  std::map<std::string, std::vector<std::size_t>> groups;
  Names lacking;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto& stock = stock_of(rows[row]);
    if (stock.attributes.contains(column)) {
      groups[stock.attributes.at(column)].push_back(row);
    } else {
      lacking.push_back(stock.name);
    }
  }
  if (groups.empty()) {
    throw input_error(
        "no stock has a value of \"{}\" to group by. Check the name, or add the column with {}.", column,
        option("--stock-table"));
  }
  if (!lacking.empty())
    warnings.push_back(
        fmt::format("in no group, for lack of a value of \"{}\": {}", column, listing(lacking)));
  return groups;
}

}  // namespace shoal
