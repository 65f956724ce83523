// Separates a table's data rows from its rows of units, totals and footnotes.
#include <algorithm>
#include <map>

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

/// The unit in a cell such as "(kg)" or "[cm]".
std::string without_brackets(std::string unit) {
  std::erase_if(unit, [](char c) { return contains("()[]", {&c, 1}); });
  return unit;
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
    const std::string unit = without_brackets(text(row, column));
    const UnitKind kind = kind_of_unit(unit);
    const bool is_unit = kind != UnitKind::none && kind != UnitKind::unknown && !is_number(unit);
    if (is_unit && header.headings[column].unit.empty()) header.headings[column].unit = unit;
  }
}

void SheetTable::take_row_of_units() {
  bool has_unit = false;
  for (std::size_t column = 0; column < header.headings.size() && rows() > 0; ++column) {
    if (is_number(cell(0, column))) return;
    const std::string unit = without_brackets(text(0, column));
    has_unit |= tonnes_per(unit) || millimetres_per(unit);
  }
  if (!has_unit) return;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const std::string unit = without_brackets(text(0, column));
    if (!unit.empty()) header.headings[column].unit = unit;
  }
  keep_rows(RowUse::note, [](std::size_t row) { return row > 0; });
}

/// A row such as "1997 31469" under three names is data, whose fields cannot be matched to the columns.
void SheetTable::refuse_undivided_row(std::size_t row) const {
  const auto is_separator = [](char c) { return contains("\t,;|", {&c, 1}); };
  for (std::size_t column = 0; column < sheet_->width(rows_[row]); ++column) {
    std::string text(sheet_->cell(rows_[row], column));
    if (text.starts_with('#') || is_number(text) || mentions_summary(text)) continue;
    std::replace_if(text.begin(), text.end(), is_separator, ' ');
    std::vector<std::string_view> words = split_at(text, ' ');
    std::erase(words, "");
    // The year may follow a stock's name, but only values follow the year.
    const auto is_word = [](std::string_view word) { return !is_number(word) && !is_missing(word); };
    const auto values = std::find_if(words.rbegin(), words.rend(), is_word).base();
    const auto is_year = [](std::string_view word) { return is_calendar_year(parse_year(word).value_or(0)); };
    const auto year = std::find_if(values, words.end(), is_year);
    const bool has_values = year != words.end() && std::any_of(year + 1, words.end(), is_number);
    const bool is_citation = values != words.begin() && std::all_of(year, words.end(), is_year);
    if (!has_values || is_citation || contains(text, ":")) continue;
    throw input_error(
        "{}, {}: \"{}\" looks like a row of data, but is not divided into the {} columns. Separate its "
        "values "
        "as in the other rows, with NA for any that is missing, or remove it.",
        source(), line_name(row), shortened(clean_text(sheet_->cell(rows_[row], column)), 60),
        header.headings.size());
  }
}

std::optional<int> SheetTable::year_in(std::size_t row, std::size_t column) const {
  const std::string_view year = cell(row, column);
  // A summary such as "2000-09 mean" would otherwise be parsed as a date.
  const bool is_summary = year.size() > 4 && !is_digit(year.back()) && mentions_summary(year);
  return is_summary ? std::nullopt : parse_time(year);
}

/// `columns.values` must be in order.
bool SheetTable::is_short(std::size_t row, const DatedColumns& columns) const {
  return sheet_->delimiter != 0 && sheet_->width(rows_[row]) <= columns.values.back() + shift_;
}

bool SheetTable::has_values(std::size_t row, const DatedColumns& columns) const {
  return std::any_of(columns.values.begin(), columns.values.end(),
                     [&](auto column) { return is_number(cell(row, column)); });
}

int SheetTable::year_of_row(std::size_t row, const DatedColumns& columns, bool is_at_foot,
                            Undated undated) const {
  const auto year = year_in(row, columns.years);
  if (year && !cell(row, 0).starts_with("# ") && (!is_short(row, columns) || has_values(row, columns))) {
    check_width(row);
    return *year;
  }
  const std::string_view label = cell(row, columns.years);
  if (!has_values(row, columns) || (is_at_foot && starts_with_a_word(label)) || is_among(missing_, label) ||
      is_equilibrium_label(label) || is_summary_row(row, columns.years))
    return no_data;
  check_width(row);
  if (undated == Undated::keep) return no_year;
  if (undated == Undated::skip_blank && is_blank(label)) return no_data;
  throw year_error(row, columns.years);
}

std::vector<std::vector<int>> SheetTable::keep_dated_rows(std::vector<DatedColumns> groups, Undated undated) {
  std::vector<std::size_t> feet;
  for (DatedColumns& group : groups) {
    std::sort(group.values.begin(), group.values.end());
    std::size_t& foot = feet.emplace_back(rows());
    while (foot > 0 && !year_in(foot - 1, group.years)) --foot;
  }
  std::vector<std::vector<int>> years(groups.size());
  std::map<RowUse, std::vector<std::uint32_t>> skipped;
  std::vector<std::uint32_t> short_rows;
  keep_rows(RowUse::note, [&](std::size_t row) {
    bool is_data = false;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      years[i].push_back(year_of_row(row, groups[i], feet[i] > 0 && row >= feet[i], undated));
      is_data |= years[i].back() != no_data;
      if (years[i].back() >= 0 && is_short(row, groups[i])) short_rows.push_back(line(row));
    }
    if (is_data) return true;
    refuse_undivided_row(row);
    const std::string_view label = cell(row, groups.front().years);
    for (std::size_t i = 0; i < groups.size(); ++i) {
      years[i].pop_back();
      if (years[i].empty() || is_listed(key_of(label), "unit units 0units"))
        adopt_units(row, groups[i].values);
    }
    RowUse use = is_blank(label) && has_values(row, groups.front()) ? RowUse::no_year : RowUse::note;
    if (use == RowUse::no_year && is_summary_row(row, groups.front().years)) use = RowUse::note;
    if (is_equilibrium_label(label)) use = RowUse::equilibrium;
    record(row, use);
    skipped[use].push_back(line(row));
    return false;
  });
  for (const auto& [use, lines] : skipped) {
    const char* why = use == RowUse::no_year ? "for having no year" : "as an equilibrium, not a year";
    warn(fmt::format("skipped {}: {}", use == RowUse::note ? "as units, notes or totals" : why,
                     list_lines(*sheet_, lines)));
  }
  if (!short_rows.empty()) {
    warn("fields are absent at the end of " + list_lines(*sheet_, short_rows) +
         " and were read as missing; check that the file is whole");
  }
  return years;
}

std::vector<int> SheetTable::keep_dated_rows(std::size_t year_column,
                                             const std::vector<std::size_t>& value_columns, Undated undated) {
  return std::move(keep_dated_rows({{year_column, value_columns}}, undated).front());
}

}  // namespace shoal
