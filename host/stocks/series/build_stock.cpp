#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/series/series_values.hpp"
#include "host/stocks/stocks.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// The factor that converts a mass from one unit to another. It is missing unless both are units of mass.
double conversion_factor(std::string_view from, std::string_view to) {
  return tonnes_per(from).value_or(missing) / tonnes_per(to).value_or(missing);
}

class StockBuilder {
 public:
  StockBuilder(const Assessment& assessment, Collector& collector)
      : assessment_(assessment), collector_(collector), choices_(choose_series(assessment, collector)) {}

  Stock build() {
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
    compare_spawners_with_total();
    keep_no_fishing();
    handle_forecast();
    note_gaps();
    return std::move(stock_);
  }

  void record_used_rows(const Stock& stock) const {
    const auto record = [&](const Series& series) {
      for (const Reading& reading : series.readings)
        collector_.tables[reading.source].record(reading.row, RowUse::used);
    };
    const auto record_if_kept = [&](const ChosenSeries& choice, const std::vector<double>& values) {
      if (std::none_of(values.begin(), values.end(), present)) return;
      for (const Segment& segment : choice.segments) record(*segment.series);
    };
    record_if_kept(choices_.biomass, stock.biomass);
    record_if_kept(choices_.catches, stock.catches);
    record_if_kept(choices_.mortality, stock.fishing_mortality);
    record_if_kept(choices_.exploitation, stock.exploitation);
    record_if_kept(choices_.unfished, stock.no_fishing.unfished);
    if (stock.no_fishing.kind == BiomassKind::spawning)
      record_if_kept(choices_.spawning, stock.no_fishing.fished);
    for (const auto& [name, covariate] : assessment_.covariates) record(covariate);
  }

 private:
  void warn(const std::string& message) {
    if (!message.empty() && !is_among(stock_.warnings, message)) stock_.warnings.push_back(message);
  }

  std::vector<double> values_of(const ChosenSeries& choice, Measure measure, std::string& unit) {
    SeriesValues series = series_values(choice, measure, assessment_, collector_, stock_);
    unit = std::move(series.unit);
    return std::move(series.values);
  }

  /// The values of a series that no analysis depends on. A fault in it is no error, and gives no values.
  SeriesValues side_values(const ChosenSeries& choice, std::string* fault = nullptr) {
    Stock remarks{.name = stock_.name};
    try {
      return series_values(choice, Measure::mass, assessment_, collector_, remarks);
    } catch (const InputError& error) {
      if (fault != nullptr) *fault = message_of(error);
      return {std::vector<double>(assessment_.years(), missing), ""};
    }
  }

  void compare_spawners_with_total() {
    if (choices_.total.empty() || choices_.spawning.empty()) return;
    // Stock Synthesis's SpawnBio, and RAM Legacy's SSB where it has no unit, may count eggs.
    const Label& label = choices_.spawning.label();
    const bool is_of_ram = key_of(choices_.total.label().name) == "tbbest" && label.unit.empty();
    if (is_of_ram || is_listed(key_of(label.name), "spawnbio spawningoutput")) return;
    const auto [spawners, unit] = side_values(choices_.spawning);
    const bool shares_unit =
        unit.empty() || stock_.biomass_unit.empty() || folded(unit) == folded(stock_.biomass_unit);
    const double scale = shares_unit ? 1 : conversion_factor(unit, stock_.biomass_unit);
    // The two may be estimated for different days of the year.
    constexpr double most_share = 1.05;
    Names years;
    for (int t = 0; t < assessment_.years(); ++t) {
      if (spawners[t] * scale > most_share * stock_.biomass[t])
        years.push_back(std::to_string(stock_.first_year + t));
    }
    if (years.empty()) return;
    warn(fmt::format(
        R"(spawning biomass "{}" exceeds total biomass "{}" in {}, so they may be swapped or in different units)",
        label.name, choices_.total.label().name, listing(years, 3)));
  }

  void keep_no_fishing() {
    if (choices_.unfished.empty()) return;
    const bool is_total = choices_.unfished.meaning().role == Role::unfished_total;
    std::string fault;
    auto [unfished, unit] = side_values(choices_.unfished, &fault);
    if (!fault.empty()) stock_.notes.push_back("the series without fishing is not kept: " + fault);
    // A constant is the reference point B0, and no history.
    const std::vector<double> given = present_values(unfished);
    if (std::adjacent_find(given.begin(), given.end(), std::not_equal_to<>()) == given.end()) return;
    const auto [fished, fished_unit] = side_values(is_total ? choices_.total : choices_.spawning);
    const double scale = conversion_factor(unit, fished_unit);
    for (double& value : unfished) value *= present(scale) ? scale : 1;
    stock_.no_fishing = {is_total ? BiomassKind::total : BiomassKind::spawning, std::move(unfished), fished};
    stock_.notes.push_back(fmt::format("the assessment's own series without fishing, \"{}\", is kept",
                                       choices_.unfished.label().name));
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
    stock_.catch_scale = conversion_factor(catch_unit, biomass_unit);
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

  void note_gaps() {
    const std::vector<double>& biomass = stock_.biomass;
    const auto first = std::find_if(biomass.begin(), biomass.end(), present);
    if (first == biomass.end()) return;
    const auto end = std::find_if(biomass.rbegin(), biomass.rend(), present).base();
    if (const auto gaps = std::count_if(first, end, std::not_fn(present)))
      stock_.notes.push_back(
          fmt::format("biomass is missing in {} inside the series", counted(gaps, "year")));
  }

  const Assessment& assessment_;
  Collector& collector_;
  Choices choices_;
  Stock stock_;
};

}  // namespace

Stock build_stock(const Assessment& assessment, Collector& collector, bool is_trial) {
  if (!assessment.fault.empty()) throw marked_error<InputError>(assessment.fault);
  if (assessment.years() > limits::year_span) {
    throw input_error(
        "{}: {} runs from {} to {}, over the limit of {} years. Correct the year, or use {} and {}.",
        collector.sources[assessment.source].path, assessment.id.stock, assessment.first_year,
        assessment.last_year, limits::year_span, option("--from"), option("--to"));
  }
  StockBuilder builder(assessment, collector);
  Stock stock = builder.build();
  const auto is_withheld = [](const auto& entry) { return entry.second.has_confidential; };
  if (std::any_of(assessment.series.begin(), assessment.series.end(), is_withheld))
    stock.warnings.emplace_back("some catches are marked as confidential, and are missing from the sums");
  // A sum or a change of unit can pass the limit that each cell has met.
  check_stocks({&stock, 1});
  if (!is_trial) builder.record_used_rows(stock);
  return stock;
}

}  // namespace shoal
