#include "host/stocks/layouts/year_blocks.hpp"

#include <set>

#include "host/stocks/labels/names.hpp"
#include "host/tables/cells.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Whether the row has three consecutive years where the first row of years starts, whatever its label.
bool starts_with_years(const Sheet& sheet, std::size_t row, std::size_t first_column) {
  const auto year = [&](std::size_t i) { return parse_year(sheet.cell(row, first_column + i)).value_or(0); };
  const int step = year(1) - year(0);
  return is_calendar_year(year(0)) && std::abs(step) == 1 && year(2) - year(1) == step;
}

}  // namespace

YearBlocks::YearBlocks(const Header& header, std::size_t label_column) {
  const Sheet& sheet = header.sheet();
  years_[0] = header.year_columns();
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    const std::string label = key_of(sheet.cell(row, label_column));
    const bool is_called_year = is_among(year_names(), label);
    const bool may_be_header = is_called_year || label == header.headings[label_column].whole_key ||
                               starts_with_years(sheet, row, years_[0].front().column);
    if (row >= header.row() && may_be_header) {
      const Header later(sheet, row);
      // A block with one year has no run of years, so it is recognised by its label.
      const bool has_years = later.has_years_across() || (is_called_year && !later.year_columns().empty());
      if (has_years && later.year_columns().back().column >= header.headings.size()) {
        throw input_error(
            "{}: this row has more years than the first row of years. Give that one as many columns.",
            later.place());
      }
      if (has_years) years_[sheet.line(row)] = later.year_columns();
    }
    const std::string_view value = sheet.cell(row, label_column + 1);
    // "Name,Data" is the header of DLMtool's whole file.
    if (is_header(sheet.line(row)) || is_missing(value) || value == "Data") continue;
    if (is_listed(label, "name stock stockname")) metadata_[sheet.line(row)].name = clean_text(value);
    if (is_listed(label, "unit units")) metadata_.rbegin()->second.catch_unit = value;
  }
}

const std::vector<YearColumn>& YearBlocks::years_at(std::uint32_t line) const {
  return std::prev(years_.upper_bound(line))->second;
}

const YearBlocks::Metadata& YearBlocks::metadata_at(std::uint32_t line) const {
  return std::prev(metadata_.upper_bound(line))->second;
}

std::vector<std::size_t> YearBlocks::columns() const {
  std::set<std::size_t> columns;
  for (const auto& [line, years] : years_) {
    for (const YearColumn& each : years) columns.insert(each.column);
  }
  return {columns.begin(), columns.end()};
}

}  // namespace shoal
