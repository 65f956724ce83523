// Finds the decimal mark of each column of a table, and reads its numbers.
#include <algorithm>
#include <cmath>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/sheet_table.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

std::string_view without_percent_sign(std::string_view cell) {
  return cell.ends_with('%') ? trim(cell.substr(0, cell.size() - 1)) : cell;
}

}  // namespace

SheetTable::Evidence SheetTable::decimal_evidence(std::size_t column) const {
  Evidence evidence;
  for (std::size_t row = 0; row < rows() && !evidence.point && !evidence.comma; ++row) {
    if (type(row, column) != CellType::text) continue;
    const std::string_view value = without_percent_sign(cell(row, column));
    if (value.find('.') == std::string_view::npos && value.find(',') == std::string_view::npos) continue;
    const bool point = parse_number(value, Decimal::point).has_value();
    const bool comma = parse_number(value, Decimal::comma).has_value();
    if (point && comma && !evidence.ambiguous_row) evidence.ambiguous_row = row;
    evidence.point = point && !comma;
    evidence.comma = comma && !point;
  }
  return evidence;
}

/// The two readings of text such as "38,371" differ a thousandfold, so the column's true numbers settle it.
std::optional<Decimal> SheetTable::decimal_by_stored_numbers(std::size_t row, std::size_t column) const {
  std::vector<double> stored;
  for (std::size_t other = 0; other < rows(); ++other) {
    if (type(other, column) != CellType::number) continue;
    const double value = std::abs(parse_number(cell(other, column), Decimal::point).value_or(0));
    if (value > 0) stored.push_back(value);
  }
  if (stored.empty()) return std::nullopt;
  const double typical = quantile(stored, 0.5);
  constexpr double most_times = 20;
  for (const Decimal decimal : {Decimal::point, Decimal::comma}) {
    const double value = parse_number(cell(row, column), decimal).value_or(0);
    if (!(std::abs(std::log(std::abs(value) / typical)) < std::log(most_times))) continue;
    warn(fmt::format(
        R"({}: the text "{}" was read as {}, to fit the numbers in its column; {} overrides that)",
        line_name(row), clean_text(cell(row, column)), value, option("--decimal")));
    return decimal;
  }
  return std::nullopt;
}

Decimal SheetTable::resolve_ambiguous_decimal(std::size_t row, std::size_t column) const {
  if (const auto decimal = decimal_by_stored_numbers(row, column)) return *decimal;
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
    value_columns_.insert(column);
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
  std::string_view value = allows_flags_ ? without_flag(cell(row, column)) : cell(row, column);
  if (is_blank(value)) return missing;
  const bool has_sign = value.ends_with('%') && percent_columns_.contains(column);
  if (has_sign) value = without_percent_sign(value);
  if (!decimals_[column]) expect_numbers({column});
  const bool is_text = type(row, column) == CellType::text;
  const Decimal decimal = is_text ? decimals_[column].value_or(Decimal::point) : Decimal::point;
  if (const auto parsed = parse_number(value, decimal)) {
    const auto is_sentinel = [&](const std::string& spelling) {
      return parse_number(spelling, Decimal::point) == parsed;
    };
    if (std::any_of(missing_.begin(), missing_.end(), is_sentinel)) return missing;
    return has_sign ? *parsed / 100 : *parsed;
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

}  // namespace shoal
