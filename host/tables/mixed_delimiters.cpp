// Mends a file in which some rows were typed or pasted with another delimiter than the rest.
#include <algorithm>
#include <map>

#include "host/tables/cells.hpp"
#include "host/tables/sheet.hpp"

namespace shoal {
namespace {

constexpr std::size_t sample_rows = 300;

/// The form of the table's usual row of data.
struct UsualRow {
  std::vector<bool> holds_numbers;  ///< for each column
  bool groups_digits_by_spaces = false;
  std::size_t first = 0;  ///< the first row of this form

  [[nodiscard]] std::size_t width() const { return holds_numbers.size(); }
};

bool has_number(const Sheet& sheet, std::size_t row) {
  for (std::size_t column = 0; column < sheet.width(row); ++column) {
    if (is_number(sheet.cell(row, column))) return true;
  }
  return false;
}

UsualRow usual_row(const Sheet& sheet) {
  std::map<std::size_t, std::vector<std::size_t>> by_width;
  for (std::size_t row = 0; row < std::min(sheet.rows(), sample_rows); ++row) {
    if (sheet.used_width(row) > 1 && has_number(sheet, row)) by_width[sheet.width(row)].push_back(row);
  }
  if (by_width.empty()) return {};
  const auto has_fewer_rows = [](auto& a, auto& b) { return a.second.size() < b.second.size(); };
  const auto& [width, rows] = *std::max_element(by_width.rbegin(), by_width.rend(), has_fewer_rows);
  UsualRow usual{.holds_numbers = std::vector<bool>(width), .first = rows.front()};
  for (std::size_t column = 0; column < width; ++column) {
    std::size_t numbers = 0;
    for (const std::size_t row : rows) {
      const std::string_view cell = sheet.cell(row, column);
      if (!is_number(cell)) continue;
      ++numbers;
      usual.groups_digits_by_spaces |= contains(cell, " ");
    }
    usual.holds_numbers[column] = 2 * numbers > rows.size();
  }
  return usual;
}

/// The row's fields if `delimiter` also divides it. A comma within one of several numbers does not.
Names split_further(const Sheet& sheet, std::size_t row, char delimiter) {
  const bool is_one_cell = sheet.used_width(row) == 1;
  Names fields;
  for (std::size_t column = 0; column < (is_one_cell ? 1 : sheet.width(row)); ++column) {
    const std::string_view cell = sheet.cell(row, column);
    const Names parts =
        fields_of_line(delimiter == ' ' ? cell : sheet.untrimmed(row, column), delimiter).value_or(Names());
    const bool has_numbers = std::any_of(parts.begin(), parts.end(), is_number);
    if (parts.empty() || (!is_one_cell && (!has_numbers || (delimiter == ',' && is_number(cell))))) {
      fields.emplace_back(cell);
    } else {
      fields.insert(fields.end(), parts.begin(), parts.end());
    }
  }
  return fields;
}

bool has_usual_numbers(const Names& fields, const UsualRow& usual) {
  std::size_t numbers = 0;
  for (std::size_t column = 0; column < fields.size(); ++column) {
    const std::string_view field = trim(fields[column]);
    if (!usual.holds_numbers[column] || is_missing(field)) continue;
    if (!is_number(field)) return false;
    ++numbers;
  }
  return numbers > 0;
}

/// The fields of a row that has the usual width under another delimiter, or else an empty list.
Names mended(const Sheet& sheet, std::size_t row, const UsualRow& usual, bool is_header) {
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    if (delimiter == sheet.delimiter || (delimiter == ' ' && usual.groups_digits_by_spaces && !is_header))
      continue;
    Names fields = split_further(sheet, row, delimiter);
    if (fields.size() == usual.width() && (is_header || has_usual_numbers(fields, usual))) return fields;
  }
  return {};
}

/// Whether the row has consecutive years, and so is a header although it holds numbers.
bool is_row_of_years(const Sheet& sheet, std::size_t row) {
  for (std::size_t column = 1; column < sheet.width(row); ++column) {
    const int year = parse_year(sheet.cell(row, column)).value_or(0);
    if (is_calendar_year(year) && std::abs(parse_year(sheet.cell(row, column - 1)).value_or(0) - year) == 1)
      return true;
  }
  return false;
}

/// The row that should hold the column names but is all in one cell, if there is one.
std::optional<std::size_t> undivided_header(const Sheet& sheet, std::size_t first_data_row) {
  if (first_data_row == 0 || is_row_of_years(sheet, first_data_row)) return std::nullopt;
  for (std::size_t row = 0; row < first_data_row; ++row) {
    if (sheet.used_width(row) > 1) return std::nullopt;
  }
  return first_data_row - 1;
}

}  // namespace

Sheet mend_mixed_delimiters(Sheet sheet) {
  const UsualRow usual = usual_row(sheet);
  if (usual.width() == 0) return sheet;
  std::map<std::size_t, Names> repairs;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    if (sheet.width(row) >= usual.width() && sheet.used_width(row) > 1) continue;
    if (Names fields = mended(sheet, row, usual, false); !fields.empty()) repairs[row] = std::move(fields);
  }
  const std::size_t first = std::min(usual.first, repairs.empty() ? usual.first : repairs.begin()->first);
  if (const auto header = undivided_header(sheet, first)) {
    if (Names fields = mended(sheet, *header, usual, true); !fields.empty())
      repairs[*header] = std::move(fields);
  }
  if (repairs.empty()) return sheet;

  Sheet result;
  result.source = sheet.source;
  result.delimiter = sheet.delimiter;
  result.warnings = sheet.warnings;
  std::vector<std::uint32_t> lines;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    if (const auto repair = repairs.find(row); repair != repairs.end()) {
      result.add_row(repair->second, sheet.line(row));
      lines.push_back(sheet.line(row));
      continue;
    }
    for (std::size_t column = 0; column < sheet.width(row); ++column) {
      result.append(sheet.untrimmed(row, column));
      result.end_cell();
    }
    result.end_row(sheet.line(row));
  }
  result.warnings.push_back(
      fmt::format("the file mixes separators, such as tabs, commas and spaces; {} had a different one "
                  "from the other lines, and shoal split the cells there",
                  list_lines(sheet, lines)));
  return result;
}

}  // namespace shoal
