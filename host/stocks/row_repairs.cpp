// Repairs rows whose fields do not line up with the column names, where the cause can be identified.
#include <algorithm>
#include <set>

#include "host/stocks/sheet_table.hpp"

namespace shoal {

void SheetTable::detect_row_names() {
  std::set<std::string_view> labels;
  std::size_t calendar_years = 0;
  std::size_t next_years = 0;
  std::size_t filled_ends = 0;
  const std::size_t sample = std::min<std::size_t>(rows_.size(), 100);
  const std::size_t width = header.headings.size();
  const auto is_year = [](std::string_view cell) {
    return parse_year(cell).value_or(0) / 1000 == 1 || parse_year(cell).value_or(0) / 100 == 20;
  };
  const std::size_t year_column = header.find({"year", "years", "yr", "tsyear"}).value_or(0);
  for (std::size_t row = 0; row < sample; ++row) {
    if (sheet_->width(rows_[row]) != width + 1) continue;
    labels.insert(cell(row, 0));
    calendar_years += is_year(cell(row, year_column)) ? 1 : 0;
    next_years += parse_year(cell(row, year_column + 1)) ? 1 : 0;
    filled_ends += cell(row, width).empty() ? 0 : 1;
  }
  // Unquoted decimal commas also add a field to each row, but they leave the years where they were.
  const bool years_in_place = 2 * calendar_years > labels.size();
  if (2 * labels.size() > sample && !years_in_place && (filled_ends > 0 || next_years >= labels.size()))
    shift_ = 1;
}

void SheetTable::rejoin_split_fields() {
  const std::size_t width = header.headings.size() + shift_;
  std::size_t repaired = 0;
  std::string first_line;
  for (std::uint32_t& row : rows_) {
    if (sheet_->width(row) <= width || sheet_->delimiter != ',') continue;
    // In "Whiting IIIa, VIId" the space shows that the comma is part of the text.
    Names fields;
    for (std::size_t column = 0; column < sheet_->width(row); ++column) {
      const std::string_view field = sheet_->untrimmed(row, column);
      if (column > 0 && field.starts_with(' ') && !is_missing(trim(field)) && !is_number(trim(field))) {
        fields.back().append(",").append(field);
      } else {
        fields.emplace_back(field);
      }
    }
    if (fields.size() != width) continue;
    if (repaired++ == 0) first_line = sheet_->line_name(row);
    replace_row(row, fields);
  }
  if (repaired > 0) {
    warn(fmt::format("in {} from {} on, an unquoted comma before a space was read as part of the text",
                     counted(repaired, "row"), first_line));
  }
}

void SheetTable::unwrap_quoted_lines() {
  std::size_t unwrapped = 0;
  for (std::uint32_t& row : rows_) {
    if (sheet_->width(row) != 1 || header.headings.size() < 2) continue;
    const std::optional<Names> fields = fields_of_line(sheet_->cell(row, 0), sheet_->delimiter);
    // A footer can have as many commas as the header, but it has no number between them.
    if (!fields || fields->size() != header.headings.size()) continue;
    if (std::none_of(fields->begin() + 1, fields->end(), is_number)) continue;
    replace_row(row, *fields);
    ++unwrapped;
  }
  if (unwrapped > 0)
    warn(fmt::format("quotes round a whole line were taken off {}", counted(unwrapped, "row")));
}

void SheetTable::replace_row(std::uint32_t& row, const Names& fields) {
  sheet_->add_row(fields, sheet_->line(row));
  uses_[row] = RowUse::not_a_row;
  uses_.resize(sheet_->rows());
  row = static_cast<std::uint32_t>(sheet_->rows() - 1);
}

}  // namespace shoal
