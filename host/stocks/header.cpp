#include "host/stocks/header.hpp"

#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

std::optional<int> year_in_heading(const Heading& heading, bool counts_from_one) {
  std::string_view key = heading.whole_key;
  if (key.starts_with('x') || key.starts_with('y')) key.remove_prefix(1);
  const auto year = parse_year(key.size() == 4 ? key : heading.name);
  return year && (counts_from_one || is_calendar_year(*year)) ? year : std::nullopt;
}

/// Whether the name is blank, or is what R, readr, pandas, Polars or a spreadsheet puts for a blank one.
bool is_unnamed(const Heading& heading) {
  std::string key = heading.whole_key;
  if (is_number(heading.name)) return false;
  std::erase_if(key, is_digit);
  return key.empty() || is_listed(key, "x v unnamed column col var field rownames rowname rn duplicated");
}

}  // namespace

Header::Header(const Sheet& sheet, std::size_t row) : sheet_(&sheet), row_(row) {
  for (std::size_t column = 0; column < sheet.width(row); ++column)
    headings.emplace_back(sheet.cell(row, column));
}

std::string Header::place() const { return sheet_->source + ", " + sheet_->line_name(row_); }

std::size_t Header::sample_rows() const {
  constexpr std::size_t most = 300;
  return std::min(sheet_->rows() - row_ - 1, most);
}

std::string_view Header::below(std::size_t row, std::size_t column) const {
  const std::size_t at = row_ + 1 + row;
  const bool has_row_name = sheet_->delimiter != 0 && sheet_->width(at) == headings.size() + 1 &&
                            !sheet_->cell(at, headings.size()).empty();
  return sheet_->cell(at, column + (has_row_name ? 1 : 0));
}

std::vector<std::string_view> Header::sample(std::size_t column) const {
  std::vector<std::string_view> cells;
  for (std::size_t row = 0; row < sample_rows(); ++row) {
    if (!is_missing(below(row, column))) cells.push_back(below(row, column));
  }
  return cells;
}

bool Header::holds_years(std::size_t column) const {
  std::size_t years = 0;
  std::size_t others = 0;
  for (const std::string_view cell : sample(column)) {
    if (is_calendar_year(parse_time(cell).value_or(0))) {
      ++years;
    } else if (is_number(cell) && ++others > years) {
      return false;
    }
  }
  constexpr std::size_t years_for_each_slip = 10;
  return years > 0 && others * years_for_each_slip <= years;
}

std::optional<Header> Header::with_unnamed_years() const {
  constexpr std::size_t most_tried = 10;
  Header header = *this;
  if (sample_rows() < 2 || has(year_names())) return std::nullopt;
  // R's write.table() leaves out the heading of the row names altogether.
  if (sheet_->delimiter != 0 && sheet_->used_width(row_ + sample_rows()) == headings.size() + 1)
    header.headings.emplace(header.headings.begin(), "");
  std::vector<std::size_t> found;
  for (std::size_t column = 0, tried = 0; column < header.headings.size() && tried < most_tried; ++column) {
    if (!is_unnamed(header.headings[column])) continue;
    ++tried;
    if (header.holds_years(column)) found.push_back(column);
  }
  if (found.size() != 1) return std::nullopt;
  header.headings[found.front()] = Heading("year");
  return header;
}

std::vector<std::size_t> Header::candidates(const Names& names) const {
  for (const auto part : {&Heading::whole_key, &Heading::key, &Heading::written_key}) {
    // One name is a name that the user gave, who may have left out its brackets.
    if (part == &Heading::written_key && names.size() > 1) break;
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
