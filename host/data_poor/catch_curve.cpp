#include "host/data_poor/life_history.hpp"
#include "host/io/table.hpp"

namespace shoal {
namespace {

double millimetres_in(const Table& table, std::size_t column, const Config& config) {
  const Heading& heading = table.header.headings[column];
  if (const auto factor = millimetres_per(heading.unit)) return *factor;
  if (config.has("catch_curve.unit")) return millimetres_per(config.text("catch_curve.unit")).value_or(1);
  throw input_error(
      "{}: the column \"{}\" has no unit. Name it like {}_mm, or give --set catch_curve.unit=mm.",
      table.header.place(), heading.name, heading.key);
}

double amount(Table& table, std::size_t row, std::size_t column) {
  const double value = table.number(row, column);
  if (!(value >= 0)) throw table.error(row, column, "is missing or negative. Correct it, or remove the row.");
  return value;
}

}  // namespace

std::vector<LengthClass> read_length_classes(Document& document, const ReadOptions& options,
                                             const Config& config) {
  Table table = Table::open(document, {{"length", "lower"}}, options,
                            "a table of lengths, or of classes (lower, upper, count)");
  document.source.layout = "lengths";
  std::map<std::pair<double, double>, double> counts;
  if (const auto lower = table.header.find({"lower"})) {
    const std::size_t upper = table.column("upper", "Classes need lower, upper and count.");
    const std::size_t count = table.column("count", "Classes need lower, upper and count.");
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::pair ends(amount(table, row, *lower) * millimetres_in(table, *lower, config),
                           amount(table, row, upper) * millimetres_in(table, upper, config));
      if (ends.second <= ends.first) throw table.error(row, upper, "is not above the lower end. Correct it.");
      counts[ends] += amount(table, row, count);
    }
  } else {
    const std::size_t length = table.column("length", "");
    const auto count = table.header.find({"count"});
    const double factor = millimetres_in(table, length, config);
    const double width = length_setting(config, "catch_curve.class_width");
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const double index = std::floor(amount(table, row, length) * factor / width + 1e-9);
      counts[{index * width, (index + 1) * width}] += count ? amount(table, row, *count) : 1;
    }
  }
  std::vector<LengthClass> classes;
  classes.reserve(counts.size());
  for (const auto& [ends, count] : counts) classes.push_back({ends.first, ends.second, count});
  return classes;
}

Result catch_curve(const std::vector<LengthClass>& classes, const Config& config) {
  const double max_length = length_setting(config, "life.max_length");
  const double growth = config.number("life.growth");
  const auto age = [&](double length) { return -std::log(1 - length / max_length) / growth; };
  const auto mode =
      std::max_element(classes.begin(), classes.end(), [](auto& a, auto& b) { return a.count < b.count; });
  const double from =
      config.has("catch_curve.from") ? length_setting(config, "catch_curve.from") : mode->upper;

  Json rows = Json::array();
  std::vector<double> ages;
  std::vector<double> logs;
  for (const LengthClass& each : classes) {
    if (each.count == 0 || each.upper >= max_length) continue;
    const double years = age(each.upper) - age(each.lower);
    const double log_count = std::log(each.count / (config.flag("catch_curve.per_time") ? years : 1));
    const bool used = each.lower >= from - 1e-9;
    rows.push_back({{"lower_mm", each.lower},
                    {"upper_mm", each.upper},
                    {"count", each.count},
                    {"age", age((each.lower + each.upper) / 2)},
                    {"years_in_class", years},
                    {"log_count", log_count},
                    {"used", used}});
    if (!used) continue;
    ages.push_back(number(rows.back()["age"]));
    logs.push_back(log_count);
  }
  if (ages.size() < 2) {
    throw input_error(
        "the descending limb, from {} mm to life.max_length, holds {} of the classes, and a line needs 2. "
        "Check the units, "
        "start it earlier with catch_curve.from, or narrow the classes.",
        from, ages.size());
  }
  const Line line = least_squares(ages, logs);
  Result result;
  result.summary = {{"Z", -line.slope},
                    {"Z_se", standard_errors(line, ages, logs).slope},
                    {"intercept", line.intercept},
                    {"classes_used", ages.size()}};
  result.add_table("classes", rows);
  if (!config.flag("catch_curve.per_time"))
    result.warnings.emplace_back(
        "without the time spent in each class, the slope estimates about Z - K, not Z");
  return result;
}

}  // namespace shoal
