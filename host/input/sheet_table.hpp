#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/input/cells.hpp"
#include "host/input/document.hpp"

namespace shoal {

/// The names in one row of a sheet.
class Header {
 public:
  Header(const Sheet& sheet, std::size_t row);

  /// The column with the earliest of these names, compared by key.
  [[nodiscard]] std::optional<std::size_t> find(const Names& names) const;
  /// As find(), but two columns that fit equally well are an error, which names the `role` to settle.
  [[nodiscard]] std::optional<std::size_t> find_one(const Names& names, const std::string& role) const;
  [[nodiscard]] bool has(const Names& names) const { return find(names).has_value(); }
  [[nodiscard]] Names names() const;
  /// "FILE, line N".
  [[nodiscard]] const std::string& place() const { return place_; }

  std::vector<Heading> headings;

 private:
  [[nodiscard]] std::vector<std::size_t> candidates(const Names& names) const;

  std::string place_;
};

using HeaderTest = std::function<bool(const Header&)>;

/// The first row, below any titles, that passes the test.
std::optional<std::size_t> find_header(const Sheet& sheet, const HeaderTest& test,
                                       std::size_t most_title_rows = 200);

/// The rows of a sheet under one of its rows, as text and numbers. Errors name the line and the column.
class SheetTable {
 public:
  SheetTable(std::shared_ptr<Sheet> sheet, std::size_t header_row, const ReadOptions& options,
             Source& source);

  /// The table in `document` that has one name from each list of `needed`. `what` says what it should hold.
  static SheetTable open(Document& document, const std::vector<Names>& needed, const ReadOptions& options,
                         std::string_view what);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::uint32_t line(std::size_t row) const { return sheet_->line(rows_[row]); }
  [[nodiscard]] const std::string& source() const { return sheet_->source; }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return sheet_->cell(rows_[row], column + shift_);
  }
  [[nodiscard]] bool is_blank(std::string_view cell) const;
  /// Clean text; empty if the column is absent or the value missing.
  [[nodiscard]] std::string text(std::size_t row, std::optional<std::size_t> column) const;
  /// NaN if missing.
  double number(std::size_t row, std::size_t column);
  /// The column of this name, or an error that lists those there are.
  [[nodiscard]] std::size_t column(const std::string& name, std::string_view remedy) const;

  /// Settles the decimal mark from all of these columns, for those whose own values leave it open.
  void expect_numbers(const std::vector<std::size_t>& columns);
  /// Keeps the rows that have a year, and returns the years. Drops footers, totals and a row of units;
  /// any other row with values but no year is an error.
  std::vector<int> keep_dated_rows(std::size_t year_column, const std::vector<std::size_t>& value_columns);
  void keep_rows(const std::function<bool(std::size_t)>& keep);
  /// Fails if the row has more fields than there are names.
  void check_width(std::size_t row) const;

  [[nodiscard]] InputError error(std::size_t row, std::size_t column, std::string_view problem) const;
  void warn(std::string message) const { warnings_->push_back(std::move(message)); }

  Header header;

 private:
  struct Evidence {
    bool point = false;
    bool comma = false;
    std::optional<std::size_t> unclear_row;
  };

  void detect_row_names();
  void rejoin_split_fields();
  void adopt_units(std::size_t row, const std::vector<std::size_t>& value_columns);
  [[nodiscard]] Evidence decimal_evidence(std::size_t column) const;
  [[nodiscard]] Decimal settle_unclear(std::size_t row, std::size_t column) const;

  std::shared_ptr<Sheet> sheet_;
  std::vector<std::uint32_t> rows_;
  std::size_t shift_ = 0;  ///< 1 if each row starts with one of R's row names, which have no heading
  Names missing_;
  std::vector<std::optional<Decimal>> decimals_;
  std::vector<std::string>* warnings_;
};

}  // namespace shoal
