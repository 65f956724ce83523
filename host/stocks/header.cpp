#include "host/stocks/header.hpp"

#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/tables/cells.hpp"

namespace shoal {
namespace {

std::optional<int> year_in_heading(const Heading& heading, bool counts_from_one) {
  std::string_view key = heading.whole_key;
  if (key.starts_with('x') || key.starts_with('y')) key.remove_prefix(1);
  const auto year = parse_year(key.size() == 4 ? key : heading.name);
  return year && (counts_from_one || is_calendar_year(*year)) ? year : std::nullopt;
}

}  // namespace

Header::Header(const Sheet& sheet, std::size_t row) : sheet_(&sheet), row_(row) {
  for (std::size_t column = 0; column < sheet.width(row); ++column)
    headings.emplace_back(sheet.cell(row, column));
}

std::string Header::place() const { return sheet_->source + ", " + sheet_->line_name(row_); }

std::optional<Header> Header::with_unnamed_years() const {
  // Ages and units may stand between the names and the first year.
  constexpr std::size_t most_rows_between = 2;
  for (std::size_t row = row_ + 1; row <= row_ + 1 + most_rows_between && row + 1 < sheet_->rows(); ++row) {
    const int year = parse_year(sheet_->cell(row, 0)).value_or(0);
    const int next = parse_year(sheet_->cell(row + 1, 0)).value_or(0);
    if (!is_calendar_year(year) || std::abs(next - year) != 1) continue;
    Header header = *this;
    if (headings[0].key.empty() || headings[0].key == "x") {
      header.headings[0] = Heading("year");
    } else if (sheet_->delimiter != 0 && sheet_->used_width(row) == headings.size() + 1) {
      header.headings.emplace(header.headings.begin(), "year");
    } else {
      return std::nullopt;
    }
    return header;
  }
  return std::nullopt;
}

std::vector<std::size_t> Header::candidates(const Names& names) const {
  for (const auto part : {&Heading::whole_key, &Heading::key}) {
    for (const std::string& name : names) {
      const std::string key = key_of(name);
      std::vector<std::size_t> found;
      for (std::size_t column = 0; column < headings.size() && !key.empty(); ++column) {
        // A preferred name followed by a unit of mass wins over a less preferred name that matches exactly.
        const Heading& heading = headings[column];
        if (heading.*part == key || (heading.key == key && tonnes_per(heading.unit))) found.push_back(column);
      }
      const auto exact = [&](std::size_t column) { return headings[column].name == name; };
      if (std::count_if(found.begin(), found.end(), exact) == 1) std::erase_if(found, std::not_fn(exact));
      if (!found.empty()) return found;
    }
  }
  return {};
}

std::optional<std::size_t> Header::find(const Names& names) const {
  const std::vector<std::size_t> found = candidates(names);
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::optional<std::size_t> Header::find_one(const Names& names, const std::string& role) const {
  const std::vector<std::size_t> found = candidates(names);
  if (found.size() > 1) {
    const std::string& first = headings[found[0]].name;
    const std::string& second = headings[found[1]].name;
    const std::string remedy = first == second
                                   ? "Rename or remove one."
                                   : fmt::format("Choose with {} or {}.", option("--column", role, first),
                                                 option("--column", role, second));
    throw input_error(R"({}: columns {} ("{}") and {} ("{}") could both be the {}. {})", place(),
                      found[0] + 1, first, found[1] + 1, second, role, remedy);
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

Names Header::names() const {
  Names result;
  for (const Heading& heading : headings) {
    if (!heading.name.empty()) result.push_back(shortened(heading.name, 40));
  }
  return result;
}

std::vector<YearColumn> Header::year_columns() const {
  // DLMtool may number the years from 1. TAF numbers ages from 1, but has years in its first column.
  const bool has_words_below = row_ + 1 < sheet_->rows() && !parse_time(sheet_->cell(row_ + 1, 0));
  const bool counts_from_one =
      headings.size() > 1 && headings[0].key == "year" && headings[1].name == "1" && has_words_below;
  std::vector<YearColumn> columns;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (const auto year = year_in_heading(headings[column], counts_from_one))
      columns.push_back({column, *year});
  }
  return columns;
}

bool Header::has_years_across() const {
  const std::vector<YearColumn> years = year_columns();
  const auto are_neighbours = [](YearColumn a, YearColumn b) { return std::abs(a.year - b.year) == 1; };
  if (std::adjacent_find(years.begin(), years.end(), are_neighbours) == years.end()) return false;
  const auto is_numeric = [](const Heading& each) { return is_number(each.name); };
  const auto is_numeric_year = [&](const YearColumn& each) { return is_numeric(headings[each.column]); };
  return std::count_if(headings.begin(), headings.end(), is_numeric) ==
         std::count_if(years.begin(), years.end(), is_numeric_year);
}

std::optional<Header> find_header(const Sheet& sheet, const HeaderTest& test, std::size_t most_title_rows) {
  for (std::size_t row = 0; row < std::min(sheet.rows(), most_title_rows); ++row) {
    if (Header header(sheet, row); test(header)) return header;
  }
  return std::nullopt;
}

Header likeliest_header(const Sheet& sheet) {
  constexpr std::size_t most_title_rows = 30;
  const auto names_years = [](const Header& header) {
    return header.names().size() > 1 && header.has(year_names());
  };
  if (auto header = find_header(sheet, names_years, most_title_rows)) return *header;
  std::size_t widest = 0;
  for (std::size_t row = 1; row < std::min(sheet.rows(), most_title_rows); ++row) {
    if (sheet.used_width(row) > sheet.used_width(widest)) widest = row;
  }
  // R leaves out the name of its row names, so its header is one field short.
  const bool is_under_names = widest > 0 && sheet.used_width(widest - 1) + 1 == sheet.used_width(widest);
  return {sheet, is_under_names ? widest - 1 : widest};
}

}  // namespace shoal
