#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/stocks/header.hpp"
#include "host/stocks/row_account.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/document.hpp"
#include "host/tables/words.hpp"

namespace shoal {

/// Stands for the year of a row whose year cannot be read.
constexpr int no_year = -1;
/// Stands for the year of a row that holds no data in the columns that are asked about.
constexpr int no_data = -2;

/// Columns of values, and the column that gives their years.
struct DatedColumns {
  std::size_t years = 0;
  std::vector<std::size_t> values;
};

/// What to do with a row that has values but no year.
enum class Undated {
  refuse,
  keep,        ///< give it no_year
  skip_blank,  ///< skip it if its year is blank, as for the single values of a long table, and else refuse
};

/// The rows of a sheet below its header, as text and numbers. Errors name the line and the column.
class SheetTable {
 public:
  SheetTable(std::shared_ptr<Sheet> sheet, Header names, const ReadOptions& options, Source& source);

  /// Opens the table in `document` whose header has one name from each list in `needed`. `what` describes the
  /// table in the error.
  static SheetTable open(Document& document, const std::vector<Names>& needed, const ReadOptions& options,
                         std::string_view what);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::uint32_t line(std::size_t row) const { return sheet_->line(rows_[row]); }
  /// The marked text "line N", which R and Python call a row if the table is a data frame.
  [[nodiscard]] std::string line_name(std::size_t row) const { return sheet_->line_name(rows_[row]); }
  [[nodiscard]] const std::string& source() const { return sheet_->source; }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return sheet_->cell(rows_[row], column + shift_);
  }
  [[nodiscard]] bool is_blank(std::string_view cell) const {
    const bool starts_as_number = !cell.empty() && is_digit(cell.front());
    return (!starts_as_number && is_missing(cell)) || (!missing_.empty() && is_among(missing_, cell));
  }
  /// The cell after clean_text(), or empty if the column is absent or the value is missing.
  [[nodiscard]] std::string text(std::size_t row, std::optional<std::size_t> column) const;
  /// Returns NaN for a missing value, and throws InputError for any other cell that is not a number.
  double number(std::size_t row, std::size_t column);
  /// The column with this name. If there is none, the error gives the nearest name and then `remedy`.
  [[nodiscard]] std::size_t column(const std::string& name, std::string_view remedy) const;

  /// Whether the row has nothing after its first cell, as a footnote has.
  [[nodiscard]] bool is_lone_cell(std::size_t row) const { return sheet_->used_width(rows_[row]) <= 1; }
  /// Whether most of the column's first values are numbers.
  [[nodiscard]] bool holds_numbers(std::size_t column) const;
  /// Whether the column only numbers the rows, from 0 or 1.
  [[nodiscard]] bool counts_rows(std::size_t column) const;
  /// The names of the columns of numbers that are not in `used`, apart from any that only numbers the rows.
  [[nodiscard]] Names unused_number_columns(const std::set<std::size_t>& used) const;

  /// Accepts the status letter with which catch statistics mark an estimate, as in "1200 F".
  void allow_flags() { allows_flags_ = true; }
  /// Stops errors from suggesting --missing, for a table in which a missing value is an error too.
  void need_every_value() { needs_every_value_ = true; }
  /// Detects the decimal mark of each column. A column whose own values are ambiguous follows the others.
  void expect_numbers(const std::vector<std::size_t>& columns);
  /// Whether the cell is shown as a percentage, in which case number() gives the fraction: 0.25 for 25%.
  [[nodiscard]] bool is_percentage(std::size_t row, std::size_t column) const {
    return type(row, column) == CellType::percent || cell(row, column).ends_with('%');
  }
  /// Accepts text such as "25%" in this column.
  void allow_percentages(std::size_t column) { percent_columns_.insert(column); }

  /// Keeps the rows that have a year, and returns the years. Drops footers, totals and a row of units.
  std::vector<int> keep_dated_rows(std::size_t year_column, const std::vector<std::size_t>& value_columns,
                                   Undated undated = Undated::refuse);
  /// The same for a table with several columns of years. It keeps the rows that have a year in any of them.
  std::vector<std::vector<int>> keep_dated_rows(std::vector<DatedColumns> groups, Undated undated);
  /// If the first row has units and no numbers, moves those units into the headings.
  void take_row_of_units();

  /// Drops the other rows, and records `reason` for them.
  void keep_rows(RowUse reason, const std::function<bool(std::size_t)>& keep);
  void record(std::size_t row, RowUse use) { uses_[rows_[row]] = std::max(uses_[rows_[row]], use); }
  /// Fills in the source's counts of used and unused rows, and warns of values that nothing accounts for.
  void account_for_rows();
  /// The marked name of a line between these two rows that is a title or a further heading, or empty text.
  [[nodiscard]] std::string heading_between(std::size_t first, std::size_t second) const;
  /// Throws InputError if the row has more fields than the header has names.
  void check_width(std::size_t row) const;

  [[nodiscard]] InputError error(std::size_t row, std::size_t column, std::string_view problem) const;
  [[nodiscard]] InputError year_error(std::size_t row, std::size_t column) const;
  void warn(const std::string& message) const { shoal::warn(*source_, message); }

  Header header;

 private:
  struct Evidence {
    bool point = false;
    bool comma = false;
    std::optional<std::size_t> ambiguous_row;
  };

  [[nodiscard]] CellType type(std::size_t row, std::size_t column) const {
    return sheet_->type(rows_[row], column + shift_);
  }
  void detect_row_names();
  void rejoin_split_fields();
  void unwrap_quoted_lines();
  void replace_row(std::uint32_t& row, const Names& fields);
  [[nodiscard]] bool is_summary_row(std::size_t row, std::size_t year_column) const;
  [[nodiscard]] std::optional<int> year_in(std::size_t row, std::size_t column) const;
  [[nodiscard]] int year_of_row(std::size_t row, const DatedColumns& columns, bool is_at_foot,
                                Undated undated) const;
  [[nodiscard]] bool is_short(std::size_t row, const DatedColumns& columns) const;
  [[nodiscard]] bool has_values(std::size_t row, const DatedColumns& columns) const;
  void refuse_undivided_row(std::size_t row) const;
  void adopt_units(std::size_t row, const std::vector<std::size_t>& value_columns);
  [[nodiscard]] Evidence decimal_evidence(std::size_t column) const;
  [[nodiscard]] std::optional<Decimal> decimal_by_stored_numbers(std::size_t row, std::size_t column) const;
  [[nodiscard]] Decimal resolve_ambiguous_decimal(std::size_t row, std::size_t column) const;

  std::shared_ptr<Sheet> sheet_;
  std::vector<std::uint32_t> rows_;
  std::vector<RowUse> uses_;  ///< for each row of the sheet
  std::set<std::size_t> value_columns_;
  std::set<std::size_t> percent_columns_;
  std::size_t shift_ = 0;  ///< 1 if each row starts with one of R's row names, which have no heading
  Names missing_;
  bool allows_flags_ = false;
  bool needs_every_value_ = false;
  bool is_decimal_given_ = false;
  std::vector<std::optional<Decimal>> decimals_;
  Source* source_;
};

/// The advice that ends the error for a bad cell: to correct it, or to name its text with --missing.
std::string correct_or_declare_missing(std::string_view cell);

}  // namespace shoal
