// Small tools for lists of typed rows.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace shoal {

/// Collects one number from every row. `member` points to a member, or is a function of the row.
template <class Row, class Member>
std::vector<double> column_of(const std::vector<Row>& rows, const Member& member) {
  std::vector<double> values(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) values[i] = static_cast<double>(std::invoke(member, rows[i]));
  return values;
}

template <class Rows, class Test>
int count_where(const Rows& rows, Test test) {
  return static_cast<int>(std::count_if(rows.begin(), rows.end(), test));
}

/// The indices that sort `keys` into ascending order. Equal keys keep their order.
std::vector<std::size_t> rising_order(const std::vector<double>& keys);

/// The rows in ascending order of `member`. Rows that tie keep their order.
template <class Row, class Member>
std::vector<Row> sorted_by(const std::vector<Row>& rows, Member member) {
  std::vector<Row> sorted;
  sorted.reserve(rows.size());
  for (const std::size_t i : rising_order(column_of(rows, member))) sorted.push_back(rows[i]);
  return sorted;
}

}  // namespace shoal
