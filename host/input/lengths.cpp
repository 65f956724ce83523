#include <cmath>

#include "host/input/quantities.hpp"
#include "host/input/sheet_table.hpp"
#include "shoal/life_history.hpp"

namespace shoal {
namespace {

double millimetres_in(const SheetTable& sheet, std::size_t column, const LifeHistorySettings& settings) {
  const Heading& heading = sheet.header.headings[column];
  if (const auto factor = millimetres_per(heading.unit)) return *factor;
  if (settings.length_unit) return millimetres_per(name_of(*settings.length_unit)).value_or(1);
  throw input_error(
      "{}: the column \"{}\" has no unit. Name it like {}_mm, or give --set catch_curve.unit=mm.",
      sheet.header.place(), heading.name, heading.key);
}

double amount(SheetTable& sheet, std::size_t row, std::size_t column) {
  const double value = sheet.number(row, column);
  if (!(value >= 0)) throw sheet.error(row, column, "is missing or negative. Correct it, or remove the row.");
  return value;
}

}  // namespace

Lengths read_lengths(const TableSource& table, const LifeHistorySettings& settings,
                     const ReadOptions& options) {
  Document document = Document::from(table, options);
  SheetTable sheet = SheetTable::open(document, {{"length", "lower"}}, options,
                                      "a table of lengths, or of classes (lower, upper, count)");
  document.source.layout = "lengths";
  std::map<std::pair<double, double>, double> counts;
  if (const auto lower = sheet.header.find({"lower"})) {
    const std::size_t upper = sheet.column("upper", "Classes need lower, upper and count.");
    const std::size_t count = sheet.column("count", "Classes need lower, upper and count.");
    for (std::size_t row = 0; row < sheet.rows(); ++row) {
      const std::pair ends(amount(sheet, row, *lower) * millimetres_in(sheet, *lower, settings),
                           amount(sheet, row, upper) * millimetres_in(sheet, upper, settings));
      if (ends.second <= ends.first) throw sheet.error(row, upper, "is not above the lower end. Correct it.");
      counts[ends] += amount(sheet, row, count);
    }
  } else {
    const std::size_t length = sheet.column("length", "");
    const auto count = sheet.header.find({"count"});
    const double factor = millimetres_in(sheet, length, settings);
    const double width = millimetres_of(settings.class_width, "catch_curve.class_width");
    for (std::size_t row = 0; row < sheet.rows(); ++row) {
      const double index = std::floor(amount(sheet, row, length) * factor / width + 1e-9);
      counts[{index * width, (index + 1) * width}] += count ? amount(sheet, row, *count) : 1;
    }
  }
  std::vector<LengthClass> classes;
  classes.reserve(counts.size());
  for (const auto& [ends, count] : counts) classes.push_back({ends.first, ends.second, count});
  return {classes, document.source};
}

}  // namespace shoal
