#pragma once

#include <functional>
#include <optional>

#include "host/stocks/labels/heading.hpp"
#include "host/tables/sheet.hpp"

namespace shoal {

struct YearColumn {
  std::size_t column;
  int year;
};

/// The column names in one row of a sheet. The sheet must outlive this object.
class Header {
 public:
  Header(const Sheet& sheet, std::size_t row);

  /// This header with "year" over the one column of years that has no name, as R writes row names.
  [[nodiscard]] std::optional<Header> with_unnamed_years() const;
  /// The first few hundred cells under a heading that are not missing.
  [[nodiscard]] std::vector<std::string_view> sample(std::size_t column) const;
  /// Whether the sample holds calendar years, with at most one other number for every ten of them.
  [[nodiscard]] bool holds_years(std::size_t column) const;
  /// The cell under a heading, allowing for R's row names, which have no heading. `row` counts from 0.
  [[nodiscard]] std::string_view below(std::size_t row, std::size_t column) const;
  /// The number of rows that a sample looks at.
  [[nodiscard]] std::size_t sample_rows() const;

  /// The column that matches the earliest of these names, compared by key_of().
  [[nodiscard]] std::optional<std::size_t> find(const Names& names) const;
  /// Like find(), but two equally good columns are an error, which suggests --column with this `role`.
  [[nodiscard]] std::optional<std::size_t> find_one(const Names& names, const std::string& role) const;
  [[nodiscard]] bool has(const Names& names) const { return find(names).has_value(); }
  [[nodiscard]] Names names() const;
  /// The columns whose names are years: 1990, [1990], R's X1990, or 1990/91.
  [[nodiscard]] std::vector<YearColumn> year_columns() const;
  /// Whether the row is a run of years, and not a row of values of which some look like years.
  [[nodiscard]] bool has_years_across() const;

  [[nodiscard]] const Sheet& sheet() const { return *sheet_; }
  [[nodiscard]] std::size_t row() const { return row_; }
  /// The marked text "FILE, line N", with which a message about the header begins.
  [[nodiscard]] std::string place() const;

  std::vector<Heading> headings;

 private:
  [[nodiscard]] std::vector<std::size_t> candidates(const Names& names) const;

  const Sheet* sheet_;
  std::size_t row_;
};

using HeaderTest = std::function<bool(const Header&)>;

/// The first row, below any titles, that passes the test.
std::optional<Header> find_header(const Sheet& sheet, const HeaderTest& test,
                                  std::size_t most_title_rows = 200);

/// The row that most likely holds the column names, for use when no test passed. The sheet must have rows.
Header likeliest_header(const Sheet& sheet);

}  // namespace shoal
