#include "host/stocks/series/series_values.hpp"

#include "shoal/model.hpp"

namespace shoal {
namespace {

bool is_one_unit(const std::string& a, const std::string& b) {
  return folded(a) == folded(b) || (tonnes_per(a) && tonnes_per(a) == tonnes_per(b));
}

/// The segment's unit. A number in a column of units is a code, which is a unit too if it changes.
const std::string& unit_of(const Segment& segment, bool heeds_codes) {
  const auto& [label, meaning, number] = *segment.description;
  return heeds_codes && meaning.unit.empty() && !label.has_unit_in_name && is_number(label.unit)
             ? label.unit
             : meaning.unit;
}

class UnitJoiner {
 public:
  UnitJoiner(const ChosenSeries& choice, const Collector& collector, Stock& stock)
      : choice_(choice), collector_(collector), stock_(stock) {}

  void warn(const std::string& message) {
    if (!message.empty() && !is_among(stock_.warnings, message)) stock_.warnings.push_back(message);
  }

  /// The unit that the segments share, or tonnes if they differ, in which case `factors` converts each one.
  std::string common_unit(std::vector<double>& factors) {
    const std::vector<Segment>& segments = choice_.segments;
    const auto unit = [](const Segment& segment) -> const std::string& { return unit_of(segment, true); };
    const auto named =
        std::find_if(segments.begin(), segments.end(), [&](auto& segment) { return !unit(segment).empty(); });
    if (named == segments.end()) return "";
    const auto other = std::find_if(named, segments.end(), [&](const Segment& segment) {
      return !unit(segment).empty() && !is_one_unit(unit(*named), unit(segment));
    });
    for (auto segment = segments.begin(); segment != segments.end(); ++segment) {
      if (other != segments.end()) {
        if (!tonnes_per(unit(*segment))) throw unit_error(*segment, segment == named ? *other : *named);
        factors.push_back(tonnes_per(unit(*segment)).value_or(1));
      } else if (unit(*segment).empty()) {
        warn(fmt::format(R"(some of "{}" has no unit, and is taken to be in "{}" like the rest)",
                         choice_.label().name, unit(*named)));
      }
    }
    return factors.empty() ? unit_of(*named, false) : "tonnes";
  }

  /// A column named "units" whose cells shoal does not know may hold codes for tonnes and for numbers.
  void warn_of_unread_units(const std::vector<Reading>& readings) {
    const Reading& first = readings.front();
    const OpenTable& table = collector_.tables[first.source];
    if (!table.unread_units) return;
    const std::size_t column = *table.unread_units;
    const auto differs = std::find_if(readings.begin(), readings.end(), [&](const Reading& reading) {
      if (reading.source != first.source) return false;
      return table.cell(reading.row, column) != table.cell(first.row, column) &&
             !table.is_blank(table.cell(reading.row, column));
    });
    if (differs == readings.end()) return;
    warn(fmt::format(
        R"(the rows of "{}" have both "{}" and "{}" in the column "{}", which are not units that shoal knows, )"
        "and were taken to share one unit",
        choice_.label().name, table.text(first.row, column), table.text(differs->row, column),
        table.header.headings[column].name));
  }

 private:
  [[nodiscard]] InputError unit_error(const Segment& odd, const Segment& other) const {
    const auto quoted_unit = [](const Segment& segment) {
      const std::string& unit = unit_of(segment, true);
      return unit.empty() ? "no unit" : "\"" + unit + "\"";
    };
    const Reading& first = odd.series->readings.front();
    const OpenTable& table = collector_.tables[first.source];
    return input_error(
        "{}, {}: {} of {} is in {} here, but in {} elsewhere, and shoal cannot convert the one to the "
        "other. Give every row a unit of mass, or the same unit.",
        table.source(), table.line_name(first.row), odd.description->label.name, stock_.name,
        quoted_unit(odd), quoted_unit(other));
  }

  const ChosenSeries& choice_;
  const Collector& collector_;
  Stock& stock_;
};

}  // namespace

SeriesValues series_values(const ChosenSeries& choice, Measure measure, const Assessment& assessment,
                           Collector& collector, Stock& stock) {
  if (choice.empty()) return {std::vector<double>(assessment.years(), missing), ""};
  UnitJoiner joiner(choice, collector, stock);
  std::vector<double> factors;
  std::string unit = joiner.common_unit(factors);
  RawSeries raw{choice.label().name, measure};
  for (std::size_t i = 0; i < choice.segments.size(); ++i) {
    const auto& [description, series] = choice.segments[i];
    if (!series->fault.empty()) throw marked_error<InputError>(series->fault);
    joiner.warn(description->meaning.warning);
    if (description->label.description != choice.label().description)
      stock.notes.push_back(
          fmt::format("{} was joined to {}", description->label.quoted(), choice.label().quoted()));
    for (Reading reading : series->readings) {
      const double divisor = reading.is_fraction ? 1 : description->meaning.divisor;
      reading.value = reading.value * (factors.empty() ? 1 : factors[i]) / divisor;
      raw.readings.push_back(reading);
    }
  }
  // A blank cell often has a blank unit too, so it may be under another label than the values.
  for (const auto& [number, series] : assessment.series) {
    if (measure == Measure::amount && series.description->label.name == raw.name)
      raw.blanks.insert(raw.blanks.end(), series.blanks.begin(), series.blanks.end());
  }
  if (!factors.empty())
    joiner.warn(
        fmt::format("the unit of \"{}\" changes between rows, so each was converted to tonnes", raw.name));
  if (measure != Measure::rate) joiner.warn_of_unread_units(raw.readings);
  return {yearly_values(std::move(raw), assessment, collector, stock), std::move(unit)};
}

}  // namespace shoal
