#include "host/input/sheet_table.hpp"

#include <algorithm>
#include <set>

#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

bool is_number(std::string_view cell) {
  return parse_number(cell, Decimal::point) || parse_number(cell, Decimal::comma);
}

bool is_summary_label(std::string_view cell) {
  static const std::set<std::string> labels{"total",   "totals",   "sum",        "mean", "average",
                                            "avg",     "median",   "min",        "max",  "minimum",
                                            "maximum", "subtotal", "grandtotal", "all",  "allyears"};
  return labels.contains(key_of(cell)) || folded(cell).ends_with(" total");
}

}  // namespace

Header::Header(const Sheet& sheet, std::size_t row)
    : place_(fmt::format("{}, line {}", sheet.source, sheet.line(row))) {
  for (std::size_t column = 0; column < sheet.width(row); ++column)
    headings.emplace_back(sheet.cell(row, column));
}

std::vector<std::size_t> Header::candidates(const Names& names) const {
  for (const auto part : {&Heading::whole_key, &Heading::key}) {
    for (const std::string& name : names) {
      const std::string key = key_of(name);
      std::vector<std::size_t> found;
      for (std::size_t column = 0; column < headings.size() && !key.empty(); ++column) {
        // An earlier name with a unit comes before a later name without one.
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
    throw input_error(
        "{}: columns {} (\"{}\") and {} (\"{}\") could both be the {}. Give them different names, and "
        "choose with --column {}=NAME.",
        place_, found[0] + 1, headings[found[0]].name, found[1] + 1, headings[found[1]].name, role, role);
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

std::optional<std::size_t> find_header(const Sheet& sheet, const HeaderTest& test,
                                       std::size_t most_title_rows) {
  for (std::size_t row = 0; row < std::min(sheet.rows(), most_title_rows); ++row) {
    if (test(Header(sheet, row))) return row;
  }
  return std::nullopt;
}

SheetTable::SheetTable(std::shared_ptr<Sheet> sheet, std::size_t header_row, const ReadOptions& options,
                       Source& source)
    : header(*sheet, header_row),
      sheet_(std::move(sheet)),
      decimals_(header.headings.size()),
      warnings_(&source.warnings) {
  for (const std::string& spelling : options.missing) missing_.emplace_back(trim(spelling));
  if (!options.decimal.empty()) {
    const bool comma = options.decimal == "comma" || options.decimal == ",";
    if (!comma && options.decimal != "point" && options.decimal != ".") {
      throw input_error("--decimal \"{}\" is neither \"point\" nor \"comma\".", options.decimal);
    }
    std::fill(decimals_.begin(), decimals_.end(), comma ? Decimal::comma : Decimal::point);
  }
  for (const std::size_t column : sheet_->numeric_columns) decimals_.at(column) = Decimal::point;
  for (std::size_t row = header_row + 1; row < sheet_->rows(); ++row) {
    bool repeats_header = true;
    for (std::size_t column = 0; repeats_header && column < header.headings.size(); ++column) {
      repeats_header = sheet_->cell(row, column) == sheet_->cell(header_row, column);
    }
    if (!repeats_header) rows_.push_back(static_cast<std::uint32_t>(row));
  }
  if (sheet_->delimiter != 0) {
    detect_row_names();
    rejoin_split_fields();
  }
}

SheetTable SheetTable::open(Document& document, const std::vector<Names>& needed, const ReadOptions& options,
                            std::string_view what) {
  const HeaderTest test = [&](const Header& header) {
    return std::all_of(needed.begin(), needed.end(), [&](const Names& names) { return header.has(names); });
  };
  const auto sheet =
      document.choose_sheet([&](const Sheet& each) { return find_header(each, test).has_value(); });
  const auto header_row = find_header(*sheet, test);
  if (!header_row) {
    Names wanted;
    for (const Names& names : needed) wanted.push_back(names.front());
    throw input_error("{}: this is not {}, which needs the columns {}. The first row has: {}.", sheet->source,
                      what, listing(wanted, 20),
                      sheet->rows() == 0 ? "nothing" : listing(Header(*sheet, 0).names()));
  }
  SheetTable table(sheet, *header_row, options, document.source);
  // A footer is a last row with only its first cell filled.
  while (table.header.headings.size() > 1 && !table.rows_.empty() && sheet->width(table.rows_.back()) == 1) {
    table.rows_.pop_back();
  }
  for (std::size_t row = 0; row < table.rows(); ++row) table.check_width(row);
  if (table.rows() == 0)
    throw input_error("{}: there are no rows under the column names.", table.header.place());
  return table;
}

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
  std::uint32_t first_line = 0;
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
    if (repaired++ == 0) first_line = sheet_->line(row);
    for (const std::string& field : fields) {
      sheet_->append(field);
      sheet_->end_cell();
    }
    sheet_->end_row(sheet_->line(row));
    row = static_cast<std::uint32_t>(sheet_->rows() - 1);
  }
  if (repaired > 0) {
    warn(fmt::format("in {} from line {} on, an unquoted comma before a space was read as part of the text",
                     counted(repaired, "row"), first_line));
  }
}

void SheetTable::check_width(std::size_t row) const {
  const std::size_t width = header.headings.size() + shift_;
  if (sheet_->delimiter == 0 || sheet_->width(rows_[row]) <= width || sheet_->used_width(rows_[row]) <= width)
    return;
  throw input_error(
      "{}, line {}: the row has {} fields under {} column names, ending in \"{}\". Put quotes round any "
      "text or number that holds the separator, or give the right --delimiter.",
      source(), line(row), sheet_->used_width(rows_[row]), header.headings.size(),
      shortened(clean_text(sheet_->cell(rows_[row], sheet_->used_width(rows_[row]) - 1)), 40));
}

bool SheetTable::is_blank(std::string_view cell) const {
  return is_missing(cell) || std::find(missing_.begin(), missing_.end(), cell) != missing_.end();
}

std::string SheetTable::text(std::size_t row, std::optional<std::size_t> column) const {
  return !column || is_blank(cell(row, *column)) ? "" : clean_text(cell(row, *column));
}

std::size_t SheetTable::column(const std::string& name, std::string_view remedy) const {
  if (const auto found = header.find({name})) return *found;
  throw input_error("{}: there is no column \"{}\"; the nearest is \"{}\". {}", header.place(), name,
                    nearest(name, header.names()), remedy);
}

InputError SheetTable::error(std::size_t row, std::size_t column, std::string_view problem) const {
  return input_error("{}, line {}, column \"{}\": \"{}\" {}", source(), line(row),
                     header.headings[column].name, shortened(clean_text(cell(row, column)), 60), problem);
}

SheetTable::Evidence SheetTable::decimal_evidence(std::size_t column) const {
  Evidence evidence;
  for (std::size_t row = 0; row < rows() && !evidence.point && !evidence.comma; ++row) {
    const std::string_view value = cell(row, column);
    if (value.find('.') == std::string_view::npos && value.find(',') == std::string_view::npos) continue;
    const bool point = parse_number(value, Decimal::point).has_value();
    const bool comma = parse_number(value, Decimal::comma).has_value();
    if (point && comma && !evidence.unclear_row) evidence.unclear_row = row;
    evidence.point = point && !comma;
    evidence.comma = comma && !point;
  }
  return evidence;
}

Decimal SheetTable::settle_unclear(std::size_t row, std::size_t column) const {
  const bool has_comma = contains(cell(row, column), ",");
  const char delimiter = sheet_->delimiter;
  if (!has_comma && delimiter != ';') return Decimal::point;
  if (delimiter != ',') {
    throw error(row, column,
                "could have a decimal mark or a thousands separator, and no other value settles it. "
                "Say which with --decimal point or --decimal comma.");
  }
  warn(fmt::format(
      "line {}: the comma in \"{}\" was read as a thousands separator; if it is a decimal mark, use "
      "--decimal comma",
      line(row), clean_text(cell(row, column))));
  return Decimal::point;
}

void SheetTable::expect_numbers(const std::vector<std::size_t>& columns) {
  std::set<Decimal> seen;
  std::vector<std::pair<std::size_t, std::size_t>> unclear;
  for (const std::size_t column : columns) {
    if (decimals_[column]) continue;
    const Evidence evidence = decimal_evidence(column);
    decimals_[column] = evidence.comma ? Decimal::comma : Decimal::point;
    if (evidence.point || evidence.comma) {
      seen.insert(*decimals_[column]);
    } else if (evidence.unclear_row) {
      unclear.emplace_back(*evidence.unclear_row, column);
    }
  }
  // Columns that are not used can settle it too.
  for (std::size_t column = 0; !unclear.empty() && seen.empty() && column < header.headings.size();
       ++column) {
    const Evidence evidence = decimal_evidence(column);
    if (evidence.point || evidence.comma) seen.insert(evidence.comma ? Decimal::comma : Decimal::point);
  }
  for (const auto& [row, column] : unclear) {
    decimals_[column] = seen.size() == 1 ? *seen.begin() : settle_unclear(row, column);
  }
}

double SheetTable::number(std::size_t row, std::size_t column) {
  const std::string_view value = cell(row, column);
  if (is_blank(value)) return missing;
  if (!decimals_[column]) expect_numbers({column});
  const Decimal decimal = decimals_[column].value_or(Decimal::point);
  if (const auto parsed = parse_number(value, decimal)) {
    const auto is_sentinel = [&](const std::string& spelling) {
      return parse_number(spelling, Decimal::point) == parsed;
    };
    return std::any_of(missing_.begin(), missing_.end(), is_sentinel) ? missing : *parsed;
  }
  if (is_number(value)) {
    throw error(row, column,
                fmt::format("does not fit the decimal {} of the column's other values. Use one decimal "
                            "mark throughout, or set it with --decimal.",
                            decimal == Decimal::point ? "point" : "comma"));
  }
  throw error(
      row, column,
      "is not a number. Correct it, or, if it means that the value is missing, pass it to --missing.");
}

void SheetTable::keep_rows(const std::function<bool(std::size_t)>& keep) {
  std::vector<std::uint32_t> kept;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (keep(row)) kept.push_back(rows_[row]);
  }
  rows_ = std::move(kept);
}

void SheetTable::adopt_units(std::size_t row, const std::vector<std::size_t>& value_columns) {
  for (const std::size_t column : value_columns) {
    const std::string unit = text(row, column);
    if (header.headings[column].unit.empty() && tonnes_per(unit)) header.headings[column].unit = unit;
  }
}

std::vector<int> SheetTable::keep_dated_rows(std::size_t year_column,
                                             const std::vector<std::size_t>& value_columns) {
  std::vector<int> years;
  Names skipped;
  Names short_rows;
  const std::size_t last_value = *std::max_element(value_columns.begin(), value_columns.end());
  keep_rows([&](std::size_t row) {
    const auto year = parse_year(cell(row, year_column));
    const bool is_short = sheet_->delimiter != 0 && sheet_->width(rows_[row]) <= last_value + shift_;
    const auto has_values = [&] {
      return std::any_of(value_columns.begin(), value_columns.end(),
                         [&](auto column) { return is_number(cell(row, column)); });
    };
    if (year && !cell(row, 0).starts_with("# ") && (!is_short || has_values())) {
      check_width(row);
      if (is_short) short_rows.push_back(std::to_string(line(row)));
      years.push_back(*year);
      return true;
    }
    bool is_summary = cell(row, 0).starts_with('#');
    for (std::size_t column = 0; column < header.headings.size(); ++column)
      is_summary |= is_summary_label(cell(row, column));
    if (has_values() && !is_summary) {
      check_width(row);
      throw error(row, year_column,
                  "is not a year. Write it like 1990 or as a date with a four-digit year, remove the "
                  "row, or name the right column with --column year=NAME.");
    }
    if (years.empty()) adopt_units(row, value_columns);
    skipped.push_back(std::to_string(line(row)));
    return false;
  });
  if (!skipped.empty()) warn("skipped as units, notes or totals: line " + listing(skipped));
  if (!short_rows.empty()) {
    warn("fields are absent at the end of line " + listing(short_rows) +
         " and were read as missing; check that the file is whole");
  }
  return years;
}

}  // namespace shoal
