#include "host/analyses/life_history/read_lengths_across.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "host/analyses/life_history/read_pooling.hpp"
#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "shoal/model.hpp"

namespace shoal {
namespace {

struct ClassColumn {
  std::size_t column = 0;
  double length = 0;
  std::optional<double> upper;
  std::string unit;
};

/// Reads a heading such as 11, X11, L11.5, "11 cm", 43+ or 10-12.
std::optional<ClassColumn> class_in(const Heading& heading, std::size_t column) {
  const std::string name = folded(heading.name);
  const std::size_t start = name.find_first_of("0123456789");
  if (start == std::string::npos) return std::nullopt;
  const std::size_t end = name.find_last_of("0123456789") + 1;
  const std::string before = key_of(name.substr(0, start));
  const std::string after = key_of(name.substr(end));
  const bool is_length_word = before.empty() || is_listed(before, "x l lc len length tl fl cm mm");
  if (!is_length_word || !(after.empty() || millimetres_per(after))) return std::nullopt;
  std::string digits = name.substr(start, end - start);
  replace_all(digits, "–", "-");
  replace_all(digits, ",", ".");
  const std::vector<std::string_view> ends = split_at(digits, '-');
  const auto length = parse_number(trim(ends.front()), Decimal::point);
  const auto upper = ends.size() == 2 ? parse_number(trim(ends.back()), Decimal::point) : std::nullopt;
  if (!length || is_calendar_year(*length) || ends.size() != (upper ? 2U : 1U)) return std::nullopt;
  return ClassColumn{column, *length, upper, millimetres_per(before) ? before : after};
}

/// The columns of the row's length classes. They must rise, and most of them by equal steps.
std::vector<ClassColumn> classes_in(const Header& header) {
  constexpr std::size_t least_classes = 4;
  std::vector<ClassColumn> classes;
  std::map<long, std::size_t> steps;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const auto found = class_in(header.headings[column], column);
    // readr calls a first column with no name "...1".
    if (!found || header.headings[column].name.starts_with("...")) continue;
    if (!classes.empty() && found->length <= classes.back().length) return {};
    if (!classes.empty()) ++steps[std::lround(std::fmin(found->length - classes.back().length, 1e6) * 100)];
    classes.push_back(*found);
  }
  const auto is_usual = [&](const auto& step) { return 2 * step.second >= classes.size(); };
  if (classes.size() < least_classes || std::none_of(steps.begin(), steps.end(), is_usual)) return {};
  return classes;
}

bool has_column_of_lengths(const Header& header, const Names& known) {
  const auto column = header.find(known);
  if (!column) return false;
  // In "Length,11,13,15" the word names the row.
  return classes_in(header).empty() ||
         (header.sample_rows() > 0 && is_number(header.below(0, *column)) && !header.holds_years(*column));
}

/// The first column of a matrix with months across holds lengths too, though it may have no name.
bool are_months(const std::vector<ClassColumn>& classes) {
  constexpr double months = 12;
  return classes.front().length == 1 && classes.back().length <= months && classes.front().unit.empty();
}

}  // namespace

std::optional<SheetTable> lengths_across(Document& document, const Names& known,
                                         const std::string& length_heading, const ReadOptions& options) {
  const auto sheet = document.peek();
  const auto header =
      find_header(*sheet, [&](const Header& each) { return each.has(known) || !classes_in(each).empty(); });
  if (!header || has_column_of_lengths(*header, known)) return std::nullopt;
  const std::vector<ClassColumn> classes = classes_in(*header);
  if (are_months(classes)) return std::nullopt;
  SheetTable table(sheet, *header, options, document.source);
  table.keep_rows(RowUse::total, [&](std::size_t row) {
    bool is_total = false;
    for (std::size_t column = 0; column < classes.front().column; ++column) {
      const std::string_view label = table.cell(row, column);
      is_total |= table.rows() > 1 && (mentions_summary(label) || is_total_label(label));
    }
    if (is_total) table.warn("skipped as a total: " + table.line_name(row));
    return !is_total;
  });
  warn_of_pooling(table);
  table.warn(fmt::format(
      R"(the columns "{}" to "{}" were read as length classes, and the counts of {} were added up)",
      header->headings[classes.front().column].name, header->headings[classes.back().column].name,
      counted(table.rows(), "row")));

  const bool has_ends = classes.front().upper.has_value();
  const std::string& first_unit = header->headings.front().unit;
  const std::string unit =
      classes.front().unit.empty() && millimetres_per(first_unit) ? first_unit : classes.front().unit;
  const std::string suffix = unit.empty() ? "" : "_" + unit;
  auto counts = std::make_shared<Sheet>();
  counts->source = sheet->source;
  counts->is_in_memory = sheet->is_in_memory;
  counts->numeric_columns = {0, 1};
  counts->add_row({"count", (has_ends ? "lower" : length_heading) + suffix, has_ends ? "upper" + suffix : ""},
                  sheet->line(header->row()));
  if (has_ends) counts->numeric_columns.push_back(2);
  for (const auto& [column, length, upper, own_unit] : classes) {
    // A plus group has the width of the first class.
    const double end = upper.value_or(length + classes.front().upper.value_or(0) - classes.front().length);
    double fish = 0;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      table.check_width(row);
      const double count = table.number(row, column);
      if (count < 0)
        throw table.error(row, column, "is negative. " + correct_or_declare_missing(table.cell(row, column)));
      // A blank is a length that was not caught in that sample.
      fish += present(count) ? count : 0;
    }
    counts->add_row(
        {fmt::format("{}", fish), fmt::format("{}", length), has_ends ? fmt::format("{}", end) : ""},
        sheet->line(header->row()));
  }
  return SheetTable(counts, Header(*counts, 0), {}, document.source);
}

}  // namespace shoal
