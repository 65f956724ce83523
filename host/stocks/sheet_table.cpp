#include "host/stocks/sheet_table.hpp"

#include <algorithm>
#include <set>

#include "host/stocks/labels/names.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {

SheetTable::SheetTable(std::shared_ptr<Sheet> sheet, Header names, const ReadOptions& options, Source& source)
    : header(std::move(names)),
      sheet_(std::move(sheet)),
      decimals_(header.headings.size()),
      source_(&source) {
  for (const std::string& spelling : options.missing) missing_.emplace_back(trim(spelling));
  is_decimal_given_ = !options.decimal.empty();
  if (is_decimal_given_) {
    const bool comma = options.decimal == "comma" || options.decimal == ",";
    if (!comma && options.decimal != "point" && options.decimal != ".") {
      throw input_error(R"({} is neither "point" nor "comma".)", given_option("--decimal", options.decimal));
    }
    std::fill(decimals_.begin(), decimals_.end(), comma ? Decimal::comma : Decimal::point);
  }
  for (const std::size_t column : sheet_->numeric_columns) decimals_.at(column) = Decimal::point;
  const std::size_t header_row = header.row();
  for (std::size_t row = header_row + 1; row < sheet_->rows(); ++row) {
    bool repeats_header = true;
    for (std::size_t column = 0; repeats_header && column < header.headings.size(); ++column) {
      repeats_header = sheet_->cell(row, column) == sheet_->cell(header_row, column);
    }
    if (!repeats_header) rows_.push_back(static_cast<std::uint32_t>(row));
  }
  if (sheet_->delimiter != 0) {
    unwrap_quoted_lines();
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
  const auto names = find_header(*sheet, test);
  if (!names) {
    Names wanted;
    for (const Names& choices : needed) wanted.push_back(choices.front());
    throw input_error("{}: this is not {}, which needs the columns {}. It has: {}.", sheet->source, what,
                      listing(wanted, 20),
                      sheet->rows() == 0 ? "nothing" : listing(likeliest_header(*sheet).names()));
  }
  SheetTable table(sheet, *names, options, document.source);
  // A footer is a last row with only its first cell filled.
  while (table.header.headings.size() > 1 && !table.rows_.empty() && sheet->width(table.rows_.back()) == 1) {
    table.rows_.pop_back();
  }
  for (std::size_t row = 0; row < table.rows(); ++row) table.check_width(row);
  if (table.rows() == 0)
    throw input_error("{}: there are no rows under the column names.", table.header.place());
  return table;
}

void SheetTable::check_width(std::size_t row) const {
  const std::size_t width = header.headings.size() + shift_;
  if (sheet_->delimiter == 0 || sheet_->width(rows_[row]) <= width || sheet_->used_width(rows_[row]) <= width)
    return;
  throw input_error(
      "{}, {}: the row has {} fields under {} column names, ending in \"{}\". Put quotes round any "
      "text or number that holds the separator, or give the right {}.",
      source(), line_name(row), sheet_->used_width(rows_[row]), header.headings.size(),
      shortened(clean_text(sheet_->cell(rows_[row], sheet_->used_width(rows_[row]) - 1)), 40),
      option("--delimiter"));
}

std::string SheetTable::text(std::size_t row, std::optional<std::size_t> column) const {
  return !column || is_blank(cell(row, *column)) ? "" : clean_text(cell(row, *column));
}

std::size_t SheetTable::column(const std::string& name, std::string_view remedy) const {
  if (const auto found = header.find({name})) return *found;
  throw input_error("{}: there is no column \"{}\"; the nearest is \"{}\". {}", header.place(), name,
                    nearest(name, header.names()), remedy);
}

bool SheetTable::holds_numbers(std::size_t column) const {
  constexpr std::size_t sample = 50;
  std::size_t values = 0;
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < rows() && values < sample; ++row) {
    const std::string_view value = cell(row, column);
    if (is_blank(value) || is_confidential(value)) continue;
    ++values;
    numbers += is_number(value) ? 1 : 0;
  }
  return numbers > 0 && 2 * numbers >= values;
}

bool SheetTable::counts_rows(std::size_t column) const {
  constexpr std::size_t least_rows = 4;
  if (rows() < least_rows) return false;
  const std::size_t first = cell(0, column) == "0" ? 0 : 1;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (cell(row, column) != std::to_string(first + row)) return false;
  }
  return true;
}

InputError SheetTable::error(std::size_t row, std::size_t column, std::string_view problem) const {
  return input_error("{}, {}, column \"{}\": \"{}\" {}", source(), line_name(row),
                     header.headings[column].name, shortened(clean_text(cell(row, column)), 60), problem);
}

SheetTable::Evidence SheetTable::decimal_evidence(std::size_t column) const {
  Evidence evidence;
  for (std::size_t row = 0; row < rows() && !evidence.point && !evidence.comma; ++row) {
    const std::string_view value = cell(row, column);
    if (value.find('.') == std::string_view::npos && value.find(',') == std::string_view::npos) continue;
    const bool point = parse_number(value, Decimal::point).has_value();
    const bool comma = parse_number(value, Decimal::comma).has_value();
    if (point && comma && !evidence.ambiguous_row) evidence.ambiguous_row = row;
    evidence.point = point && !comma;
    evidence.comma = comma && !point;
  }
  return evidence;
}

Decimal SheetTable::resolve_ambiguous_decimal(std::size_t row, std::size_t column) const {
  const bool has_comma = contains(cell(row, column), ",");
  const char delimiter = sheet_->delimiter;
  if (!has_comma && delimiter != ';') return Decimal::point;
  if (delimiter != ',') {
    throw error(row, column,
                fmt::format("could have a decimal mark or a thousands separator, and no other value settles "
                            "it. Say which with {} or {}.",
                            option("--decimal", "point"), option("--decimal", "comma")));
  }
  warn(fmt::format(
      "{}: the comma in \"{}\" was read as a thousands separator; if it is a decimal mark, use {}",
      line_name(row), clean_text(cell(row, column)), option("--decimal", "comma")));
  return Decimal::point;
}

void SheetTable::expect_numbers(const std::vector<std::size_t>& columns) {
  std::set<Decimal> seen;
  std::vector<std::pair<std::size_t, std::size_t>> ambiguous;
  for (const std::size_t column : columns) {
    if (decimals_[column]) continue;
    const Evidence evidence = decimal_evidence(column);
    decimals_[column] = evidence.comma ? Decimal::comma : Decimal::point;
    if (evidence.point || evidence.comma) {
      seen.insert(*decimals_[column]);
    } else if (evidence.ambiguous_row) {
      ambiguous.emplace_back(*evidence.ambiguous_row, column);
    }
  }
  // If the requested columns are all ambiguous, the table's other columns may show the decimal mark.
  for (std::size_t column = 0; !ambiguous.empty() && seen.empty() && column < header.headings.size();
       ++column) {
    // The point in an area code such as 27.4 is not a decimal mark.
    if (dimension_of(header.headings[column]) == Dimension::area) continue;
    const Evidence evidence = decimal_evidence(column);
    if (evidence.point || evidence.comma) seen.insert(evidence.comma ? Decimal::comma : Decimal::point);
  }
  for (const auto& [row, column] : ambiguous) {
    decimals_[column] = seen.size() == 1 ? *seen.begin() : resolve_ambiguous_decimal(row, column);
  }
}

double SheetTable::number(std::size_t row, std::size_t column) {
  const std::string_view value = allows_flags_ ? without_flag(cell(row, column)) : cell(row, column);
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
    const char* mark = decimal == Decimal::point ? "point" : "comma";
    if (is_decimal_given_)
      throw error(row, column,
                  "does not fit " + option("--decimal", mark) + ". Correct the one or the other.");
    throw error(
        row, column,
        fmt::format(
            "does not fit the decimal {} of the column's other values. Use one decimal mark throughout.",
            mark));
  }
  throw error(row, column,
              "is not a number. " +
                  (needs_every_value_ ? "Correct it." : correct_or_declare_missing(cell(row, column))));
}

void SheetTable::keep_rows(const std::function<bool(std::size_t)>& keep) {
  std::vector<std::uint32_t> kept;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (keep(row)) kept.push_back(rows_[row]);
  }
  rows_ = std::move(kept);
}

std::string correct_or_declare_missing(std::string_view cell) {
  constexpr std::size_t longest_code = 60;
  if (cell.size() > longest_code || cell != clean_text(cell)) return "Correct it, or empty the cell.";
  return fmt::format("Correct it, or if it means that the value is missing, {} says so.",
                     option("--missing", cell));
}

}  // namespace shoal
