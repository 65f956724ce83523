#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/core/limits.hpp"
#include "host/core/message.hpp"

namespace shoal {

/// What a workbook says of a cell beyond its text.
enum class CellType : std::uint8_t {
  text,
  number,   ///< its text has a decimal point, whatever the text cells around it use
  percent,  ///< a number that is shown as a percentage: 0.25 is shown as 25%
};

/// Rows of text cells from a text file or a worksheet. Rows with nothing in them are not kept.
class Sheet {
 public:
  std::string source;                        ///< names the file, and the worksheet, in messages
  char delimiter = 0;                        ///< 0 for a worksheet
  std::vector<std::size_t> numeric_columns;  ///< columns known to hold numbers with a decimal point
  bool is_in_memory = false;                 ///< made from a data frame, whose lines a package calls rows
  std::string format;                        ///< names the program's own format, if it was converted from one
  Names warnings;                            ///< marked, and reported only if the sheet is read

  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] std::size_t width(std::size_t row) const { return row_ends_[row + 1] - row_ends_[row]; }
  [[nodiscard]] std::uint32_t line(std::size_t row) const { return lines_[row]; }

  /// Names lines in a message, as in "line 3, 5". The text is marked if the table is in memory.
  [[nodiscard]] std::string lines_name(const std::vector<std::uint32_t>& lines) const {
    return is_in_memory ? table_rows(lines) : plain_text(table_rows(lines));
  }
  [[nodiscard]] std::string line_name(std::size_t row) const { return lines_name({line(row)}); }

  /// Returns empty text past the end of the row.
  [[nodiscard]] std::string_view untrimmed(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::size_t index = row_ends_[row] + column;
    return {text_.data() + cell_ends_[index], cell_ends_[index + 1] - cell_ends_[index]};
  }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    const std::string_view text = untrimmed(row, column);
    // Most cells begin and end with a visible ASCII character, and have nothing to trim.
    const auto is_visible = [](char c) { return static_cast<signed char>(c) > ' '; };
    return text.empty() || (is_visible(text.front()) && is_visible(text.back())) ? text : trim(text);
  }

  [[nodiscard]] CellType type(std::size_t row, std::size_t column) const {
    const std::size_t index = row_ends_[row] + column;
    return index < types_.size() && column < width(row) ? types_[index] : CellType::text;
  }

  /// The number of cells up to the last one that is not empty.
  [[nodiscard]] std::size_t used_width(std::size_t row) const {
    std::size_t used = width(row);
    while (used > 0 && cell(row, used - 1).empty()) --used;
    return used;
  }

  void reserve(std::size_t bytes) { text_.reserve(bytes); }
  void append(std::string_view part) { text_ += part; }
  [[nodiscard]] std::size_t open_width() const { return cell_ends_.size() - 1 - row_ends_.back(); }

  void end_cell() {
    if (cell_ends_.size() > limits::cells || open_width() >= limits::columns ||
        text_.size() > 2 * limits::file_bytes) {
      throw input_error(
          "{}: the table is over the limit of {} columns or {} cells. Export only what you need.", source,
          with_commas(limits::columns), with_commas(limits::cells));
    }
    cell_ends_.push_back(static_cast<std::uint32_t>(text_.size()));
  }

  /// Gives a type to the last cell, which must not be empty.
  void set_type(CellType type) {
    types_.resize(cell_ends_.size() - 1);
    types_.back() = type;
  }

  void add_row(const Names& cells, std::uint32_t line_number) {
    for (const std::string& cell : cells) {
      append(cell);
      end_cell();
    }
    end_row(line_number);
  }

  void end_row(std::uint32_t line_number) {
    const std::uint32_t start = cell_ends_[row_ends_.back()];
    if (trim(std::string_view(text_).substr(start)).empty()) {
      text_.resize(start);
      cell_ends_.resize(row_ends_.back() + 1);
      if (types_.size() > row_ends_.back()) types_.resize(row_ends_.back());
      return;
    }
    row_ends_.push_back(static_cast<std::uint32_t>(cell_ends_.size() - 1));
    lines_.push_back(line_number);
  }

 private:
  std::string text_;
  std::vector<std::uint32_t> cell_ends_{0};
  std::vector<std::uint32_t> row_ends_{0};
  std::vector<std::uint32_t> lines_;
  std::vector<CellType> types_;  ///< by cell, and only as long as it needs to be
};

/// Names the first few of these lines of the sheet, as listing() does with other items.
std::string list_lines(const Sheet& sheet, const std::vector<std::uint32_t>& lines);

/// Splits UTF-8 text with any line ends. `delimiter` is a character, "tab" or "space"; if empty it is
/// detected.
Sheet parse_delimited(std::string_view text, const std::string& delimiter, const std::string& source);

/// Splits again the rows that were saved with another delimiter than the rest, and warns of them.
Sheet mend_mixed_delimiters(Sheet sheet);

/// The fields of one line, or std::nullopt if a quote does not close or the text has several lines.
std::optional<Names> fields_of_line(std::string_view line, char delimiter);

}  // namespace shoal
