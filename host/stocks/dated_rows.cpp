// Separates a table's data rows from its rows of units, totals and footnotes.
#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/stocks/sheet_table.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Whether the cell starts with a word, as "Blim" or "AM 90-09" do, and so cannot be a mistyped year.
bool starts_with_a_word(std::string_view cell) {
  const std::string_view word = cell.substr(0, cell.find(' '));
  return !key_of(word).empty() && !is_missing(cell) && std::none_of(word.begin(), word.end(), is_digit);
}

/// Names only the first few lines, as listing() does with other items.
std::string list_lines(const Sheet& sheet, const std::vector<std::uint32_t>& lines) {
  constexpr std::size_t most = 8;
  if (lines.size() <= most) return sheet.lines_name(lines);
  return fmt::format("{} and {} more", sheet.lines_name({lines.begin(), lines.begin() + most}),
                     lines.size() - most);
}

}  // namespace

InputError SheetTable::year_error(std::size_t row, std::size_t column) const {
  const std::string_view year = cell(row, column);
  const std::string skipping =
      year.empty() ? "remove the row" : "skip such rows with " + option("--missing", clean_text(year));
  return error(row, column,
               fmt::format("is not a year. Write it like 1990 or as a date with a four-digit year, or {}. If "
                           "the years are in another column, name it with {}.",
                           skipping, option("--column", "year", placeholder("NAME"))));
}

bool SheetTable::is_summary_row(std::size_t row, std::size_t year_column) const {
  const std::string_view year = cell(row, year_column);
  if (cell(row, 0).starts_with('#') || mentions_summary(year)) return true;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const std::string_view text = cell(row, column);
    if (is_summary_label(text) || (year.empty() && mentions_summary(text))) return true;
  }
  return false;
}

void SheetTable::adopt_units(std::size_t row, const std::vector<std::size_t>& value_columns) {
  for (const std::size_t column : value_columns) {
    std::string unit = text(row, column);
    std::erase_if(unit, [](char c) { return contains("()[]", {&c, 1}); });
    const UnitKind kind = kind_of_unit(unit);
    const bool is_unit = kind != UnitKind::none && kind != UnitKind::unknown && !is_number(unit);
    if (is_unit && header.headings[column].unit.empty()) header.headings[column].unit = unit;
  }
}

std::vector<int> SheetTable::keep_dated_rows(std::size_t year_column,
                                             const std::vector<std::size_t>& value_columns,
                                             bool keeps_undated) {
  const auto year_of = [&](std::size_t row) -> std::optional<int> {
    const std::string_view year = cell(row, year_column);
    // A summary such as "2000-09 mean" would otherwise be parsed as a date.
    const bool is_summary = year.size() > 4 && !is_digit(year.back()) && mentions_summary(year);
    return is_summary ? std::nullopt : parse_time(year);
  };
  std::size_t foot = rows();
  while (foot > 0 && !year_of(foot - 1)) --foot;

  std::vector<int> years;
  std::vector<std::uint32_t> skipped;
  std::vector<std::uint32_t> short_rows;
  const std::size_t last_value = *std::max_element(value_columns.begin(), value_columns.end());
  keep_rows([&](std::size_t row) {
    const auto year = year_of(row);
    const bool is_short = sheet_->delimiter != 0 && sheet_->width(rows_[row]) <= last_value + shift_;
    const auto has_values = [&] {
      return std::any_of(value_columns.begin(), value_columns.end(),
                         [&](auto column) { return is_number(cell(row, column)); });
    };
    if (year && !cell(row, 0).starts_with("# ") && (!is_short || has_values())) {
      check_width(row);
      if (is_short) short_rows.push_back(line(row));
      years.push_back(*year);
      return true;
    }
    const std::string_view label = cell(row, year_column);
    const bool is_footer = foot > 0 && row >= foot && starts_with_a_word(label);
    if (has_values() && !is_footer && !is_among(missing_, label) && !is_summary_row(row, year_column)) {
      check_width(row);
      if (!keeps_undated) throw year_error(row, year_column);
      years.push_back(no_year);
      return true;
    }
    if (years.empty() || is_listed(key_of(label), "unit units 0units")) adopt_units(row, value_columns);
    skipped.push_back(line(row));
    return false;
  });
  if (!skipped.empty()) warn("skipped as units, notes or totals: " + list_lines(*sheet_, skipped));
  if (!short_rows.empty()) {
    warn("fields are absent at the end of " + list_lines(*sheet_, short_rows) +
         " and were read as missing; check that the file is whole");
  }
  return years;
}

}  // namespace shoal
