#include "host/stocks/stacked_tables.hpp"

#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

std::size_t numbers_in(const Sheet& sheet, std::size_t row, std::size_t enough) {
  std::size_t numbers = 0;
  for (std::size_t column = 0; column < sheet.width(row) && numbers < enough; ++column) {
    const std::string_view cell = sheet.cell(row, column);
    numbers += !cell.empty() && is_digit(cell.back()) && (parse_time(cell) || is_number(cell)) ? 1 : 0;
  }
  return numbers;
}

/// Whether a row of data is among the next few, which may be of units or of further headings.
bool has_data_below(const Sheet& sheet, std::size_t row) {
  constexpr std::size_t most_rows = 3;
  for (std::size_t next = row + 1; next <= row + most_rows && next < sheet.rows(); ++next) {
    if (numbers_in(sheet, next, 2) == 2) return true;
  }
  return false;
}

class TableFinder {
 public:
  TableFinder(const Header& header, std::size_t year_column)
      : first_(header), sheet_(header.sheet()), year_column_(year_column) {}

  void check(Names& warnings) const {
    std::optional<std::size_t> last_data;
    for (std::size_t row = first_.row() + 1; row < sheet_.rows(); ++row) {
      const std::string_view year = sheet_.cell(row, year_column_);
      const bool is_dated = year.size() == 4 && is_digit(year.front());
      if (is_dated || (!is_year_name(year) && numbers_in(sheet_, row, 1) > 0)) {
        last_data = row;
      } else if (last_data && sheet_.used_width(row) > 1 && has_data_below(sheet_, row)) {
        check_heading(Header(sheet_, row), *last_data, warnings);
      }
    }
  }

 private:
  [[nodiscard]] bool is_year_name(std::string_view cell) const {
    const std::string key = key_of(cell);
    return !key.empty() &&
           (key == first_.headings[year_column_].whole_key || is_listed(key, "year yr año année"));
  }

  /// Whether the row names the years, or names a quantity under the heading of another.
  [[nodiscard]] bool is_header(const Header& later) const {
    for (std::size_t column = 0; column < later.headings.size(); ++column) {
      if (is_year_name(later.headings[column].name) && later.holds_years(column)) return true;
      const auto own = known_name(later.headings[column]);
      const auto above = column < first_.headings.size() ? known_name(first_.headings[column]) : std::nullopt;
      if (own && above && own->role != above->role && !tonnes_per(later.headings[column].name)) return true;
    }
    return false;
  }

  [[nodiscard]] bool has_same_names(const Header& later) const {
    const std::size_t width = std::max(sheet_.used_width(later.row()), sheet_.used_width(first_.row()));
    for (std::size_t column = 0; column < width; ++column) {
      if (key_of(sheet_.cell(later.row(), column)) != key_of(sheet_.cell(first_.row(), column))) return false;
    }
    return true;
  }

  /// A column of stocks, fleets or areas tells the rows of the two tables apart, so their titles need not.
  [[nodiscard]] bool has_column_of_labels(std::size_t data_row) const {
    for (std::size_t column = 0; column < first_.headings.size(); ++column) {
      const std::string_view cell = sheet_.cell(data_row, column);
      const bool is_text = !is_missing(cell) && !is_number(cell) && !parse_time(cell);
      if (column != year_column_ && (is_text || divides_rows(first_.headings[column]))) return true;
    }
    return first_.has(stock_names());
  }

  void check_heading(const Header& later, std::size_t last_data, Names& warnings) const {
    if (!has_same_names(later)) {
      if (is_header(later)) throw several_tables(later, "has other column names");
      return;
    }
    const std::size_t title = later.row() - 1;
    if (title == last_data || has_column_of_labels(last_data)) return;
    const Names words = words_of(folded(sheet_.cell(title, 0)));
    if (has_listed_word(words, "continued cont contd page")) return;
    const std::vector<std::string_view> years = later.sample(year_column_);
    const auto next =
        std::find_if(years.begin(), years.end(), [](auto cell) { return parse_time(cell).has_value(); });
    const int last_year = parse_time(sheet_.cell(last_data, year_column_)).value_or(0);
    if (next == years.end() || std::abs(parse_time(*next).value_or(0) - last_year) != 1)
      throw several_tables(
          later, fmt::format("has the title \"{}\"", shortened(clean_text(sheet_.cell(title, 0)), 40)));
    if (warnings.size() < 2)
      warnings.push_back(fmt::format("the table at {} was read as continuing the one above it",
                                     sheet_.line_name(later.row())));
  }

  static InputError several_tables(const Header& later, std::string_view evidence) {
    return input_error("{}: the file holds several tables, and the one that starts here {}. {}",
                       later.place(), evidence, one_table_remedy);
  }

  const Header& first_;
  const Sheet& sheet_;
  std::size_t year_column_;
};

bool is_dated_row(const Sheet& sheet, std::size_t row) {
  const auto is_year = [&](std::size_t column) {
    return is_calendar_year(parse_year(sheet.cell(row, column)).value_or(0));
  };
  return (is_year(0) || is_year(1)) && numbers_in(sheet, row, 2) == 2;
}

}  // namespace

Names check_for_other_tables(const Header& header, std::optional<std::size_t> year_column) {
  Names warnings;
  std::vector<std::uint32_t> data_above;
  for (std::size_t row = 0; row < header.row(); ++row) {
    if (is_dated_row(header.sheet(), row)) data_above.push_back(header.sheet().line(row));
  }
  if (data_above.size() > 1) {
    warnings.push_back(
        fmt::format("the file holds another table above the column names, which was not read: {}",
                    list_lines(header.sheet(), data_above)));
  }
  if (year_column) TableFinder(header, *year_column).check(warnings);
  return warnings;
}

}  // namespace shoal
