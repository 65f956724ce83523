#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/series/choose_series.hpp"
#include "host/stocks/stocks.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

bool is_one_unit(const std::string& a, const std::string& b) {
  return folded(a) == folded(b) || (tonnes_per(a) && tonnes_per(a) == tonnes_per(b));
}

class StockBuilder {
 public:
  StockBuilder(const Assessment& assessment, Collector& collector)
      : assessment_(assessment), collector_(collector), choices_(choose_series(assessment, collector)) {}

  Stock build() && {
    stock_.name = assessment_.id.stock;
    stock_.first_year = assessment_.first_year;
    stock_.attributes = assessment_.attributes;
    stock_.common_name = assessment_.common_name;
    stock_.notes = assessment_.notes;
    stock_.notes.insert(stock_.notes.end(), choices_.notes.begin(), choices_.notes.end());
    stock_.warnings = choices_.warnings;

    // Catch is built first, because the remedy for its conflicting rows also resolves the other series.
    stock_.catches = values_of(choices_.catches, Measure::amount, stock_.catch_unit);
    const ChosenSeries& size = choices_.biomass;
    const bool is_mass = !size.empty() && is_total_or_spawning(size.meaning().kind);
    stock_.biomass = values_of(size, is_mass ? Measure::mass : Measure::level, stock_.biomass_unit);
    if (std::any_of(stock_.biomass.begin(), stock_.biomass.end(), present))
      stock_.biomass_kind = size.meaning().kind;
    std::string no_unit;
    stock_.fishing_mortality = values_of(choices_.mortality, Measure::rate, no_unit);
    stock_.exploitation = values_of(choices_.exploitation, Measure::rate, no_unit);
    for (const auto& [name, covariate] : assessment_.covariates) {
      if (!covariate.fault.empty()) throw marked_error<InputError>(covariate.fault);
      stock_.covariates[name] =
          yearly_values({name, Measure::level, covariate.readings}, assessment_, collector_, stock_);
    }
    note_several_files();
    reconcile_units();
    handle_forecast();
    note_gaps_and_zeros();
    return std::move(stock_);
  }

 private:
  void warn(const std::string& message) {
    if (!message.empty() && !is_among(stock_.warnings, message)) stock_.warnings.push_back(message);
  }

  /// The unit that the segments share, or tonnes if they differ, in which case `factors` converts each one.
  std::string common_unit(const ChosenSeries& choice, std::vector<double>& factors) {
    const std::vector<Segment>& segments = choice.segments;
    const auto unit_of = [](const Segment& segment) -> const std::string& {
      return segment.description->meaning.unit;
    };
    const auto named = std::find_if(segments.begin(), segments.end(),
                                    [&](auto& segment) { return !unit_of(segment).empty(); });
    if (named == segments.end()) return "";
    const auto other = std::find_if(named, segments.end(), [&](const Segment& segment) {
      return !unit_of(segment).empty() && !is_one_unit(unit_of(*named), unit_of(segment));
    });
    for (auto segment = segments.begin(); segment != segments.end(); ++segment) {
      if (other != segments.end()) {
        if (!tonnes_per(unit_of(*segment))) throw unit_error(*segment, segment == named ? *other : *named);
        factors.push_back(tonnes_per(unit_of(*segment)).value_or(1));
      } else if (unit_of(*segment).empty()) {
        warn(fmt::format(R"(some of "{}" has no unit, and is taken to be in "{}" like the rest)",
                         choice.label().name, unit_of(*named)));
      }
    }
    return factors.empty() ? unit_of(*named) : "tonnes";
  }

  [[nodiscard]] InputError unit_error(const Segment& odd, const Segment& other) const {
    const auto unit_of = [](const Segment& segment) {
      const std::string& unit = segment.description->meaning.unit;
      return unit.empty() ? "no unit" : "\"" + unit + "\"";
    };
    const Reading& first = odd.series->readings.front();
    const OpenTable& table = collector_.tables[first.source];
    return input_error(
        "{}, {}: {} of {} is in {} here, but in {} elsewhere, and shoal cannot convert the one to the "
        "other. Give every row a unit of mass, or the same unit.",
        table.source(), table.line_name(first.row), odd.description->label.name, stock_.name, unit_of(odd),
        unit_of(other));
  }

  std::vector<double> values_of(const ChosenSeries& choice, Measure measure, std::string& unit) {
    if (choice.empty()) return std::vector<double>(assessment_.years(), missing);
    std::vector<double> factors;
    unit = common_unit(choice, factors);
    RawSeries raw{choice.label().name, measure};
    for (std::size_t i = 0; i < choice.segments.size(); ++i) {
      const auto& [description, series] = choice.segments[i];
      if (!series->fault.empty()) throw marked_error<InputError>(series->fault);
      warn(description->meaning.warning);
      if (description->label.description != choice.label().description)
        stock_.notes.push_back(
            fmt::format("{} was joined to {}", description->label.quoted(), choice.label().quoted()));
      for (Reading reading : series->readings) {
        reading.value = reading.value * (factors.empty() ? 1 : factors[i]) / description->meaning.divisor;
        raw.readings.push_back(reading);
      }
    }
    if (!factors.empty())
      warn(fmt::format("the unit of \"{}\" changes between rows, so each was converted to tonnes", raw.name));
    return yearly_values(std::move(raw), assessment_, collector_, stock_);
  }

  void note_several_files() {
    std::set<std::uint32_t> files;
    for (const Segment& segment : choices_.biomass.segments) {
      files.insert(segment.series->readings.front().source);
      files.insert(segment.series->readings.back().source);
    }
    if (files.size() > 1)
      stock_.notes.emplace_back("biomass comes from more than one file; check that it is one assessment");
  }

  void reconcile_units() {
    const std::string& catch_unit = stock_.catch_unit;
    const std::string& biomass_unit = stock_.biomass_unit;
    if (!is_total_or_spawning(stock_.biomass_kind)) {
      stock_.catch_scale = missing;
      return;
    }
    if (choices_.catches.empty() || folded(catch_unit) == folded(biomass_unit)) return;
    // What stands in brackets after a name need not be a unit at all.
    const bool may_be_mass =
        tonnes_per(catch_unit) || (choices_.catches.label().has_unit_in_name &&
                                   choices_.catches.meaning().unit_kind == UnitKind::unknown);
    if (catch_unit.empty() || (biomass_unit.empty() && may_be_mass)) {
      stock_.notes.push_back(
          fmt::format("only one of catch and biomass has a unit, so both are taken to be in \"{}\"",
                      catch_unit + biomass_unit));
      return;
    }
    stock_.catch_scale =
        tonnes_per(catch_unit).value_or(missing) / tonnes_per(biomass_unit).value_or(missing);
    if (stock_.catch_scale == 1) return;
    stock_.notes.push_back(fmt::format(
        "catch is in \"{}\" and biomass in \"{}\", so {}", catch_unit, biomass_unit,
        present(stock_.catch_scale) ? fmt::format("the analyses multiply catch by {:g}", stock_.catch_scale)
                                    : "the two are not compared"));
  }

  /// Biomass in or after the year of the assessment, past the last catch, is a projection.
  void handle_forecast() {
    const bool drops = collector_.options.drop_forecast;
    const std::string outcome =
        drops ? "and was dropped" : "which " + option("--drop-forecast") + " leaves out";
    if (const auto first = assessment_.first_forecast; first && (drops || *first <= assessment_.last_year))
      (drops ? stock_.notes : stock_.warnings)
          .push_back(fmt::format("all from {} on is a forecast, {}", *first, outcome));
    const auto assessed = parse_year(assessment_.id.year);
    if (drops && !assessed && !assessment_.first_forecast) {
      warn(fmt::format(
          "{} did nothing, as the file gives no assessment year and marks no row as a forecast; {} ends a "
          "series at that year",
          option("--drop-forecast"), option("--to", placeholder("YEAR"))));
    }
    if (!assessed) return;
    Names years;
    for (int t = assessment_.years() - 1; t >= 0 && stock_.first_year + t >= *assessed; --t) {
      if (stock_.first_year + t == *assessed && present(stock_.catches[t])) break;
      if (!present(stock_.biomass[t])) continue;
      years.insert(years.begin(), std::to_string(stock_.first_year + t));
      if (drops) stock_.biomass[t] = missing;
    }
    if (!years.empty())
      stock_.notes.push_back(fmt::format("biomass in {} is a forecast, {}", listing(years), outcome));
  }

  void note_gaps_and_zeros() {
    const std::vector<double>& biomass = stock_.biomass;
    const auto first = std::find_if(biomass.begin(), biomass.end(), present);
    if (first == biomass.end()) return;
    const auto end = std::find_if(biomass.rbegin(), biomass.rend(), present).base();
    if (const auto gaps = std::count_if(first, end, std::not_fn(present)))
      stock_.notes.push_back(
          fmt::format("biomass is missing in {} inside the series", counted(gaps, "year")));
    if (const auto zeros = std::count(first, end, 0.0))
      stock_.notes.push_back(fmt::format("biomass is zero in {}", counted(zeros, "year")));
  }

  const Assessment& assessment_;
  Collector& collector_;
  Choices choices_;
  Stock stock_;
};

}  // namespace

Stock build_stock(const Assessment& assessment, Collector& collector) {
  if (!assessment.fault.empty()) throw marked_error<InputError>(assessment.fault);
  if (assessment.years() > limits::year_span) {
    throw input_error(
        "{}: {} runs from {} to {}, over the limit of {} years. Correct the year, or use {} and {}.",
        collector.sources[assessment.source].path, assessment.id.stock, assessment.first_year,
        assessment.last_year, limits::year_span, option("--from"), option("--to"));
  }
  Stock stock = StockBuilder(assessment, collector).build();
  const auto is_withheld = [](const auto& entry) { return entry.second.has_confidential; };
  if (std::any_of(assessment.series.begin(), assessment.series.end(), is_withheld))
    stock.warnings.emplace_back("some catches are marked as confidential, and are missing from the sums");
  // A sum or a change of unit can pass the limit that each cell has met.
  check_stocks({&stock, 1});
  return stock;
}

}  // namespace shoal
