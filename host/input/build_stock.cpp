#include <set>

#include "host/input/assessments.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

std::vector<double> yearly_values(const Quantity& quantity, const Assessment& assessment,
                                  const Collector& collector) {
  std::vector<Reading> sorted;
  if (assessment.summed) {
    // Adding in order of size makes the sum the same whatever the order of the rows.
    sorted = quantity.readings;
    std::sort(sorted.begin(), sorted.end(),
              [](const Reading& a, const Reading& b) { return a.value < b.value; });
  }
  const std::vector<Reading>& readings = assessment.summed ? sorted : quantity.readings;
  std::vector<double> values(std::max(assessment.last_year - assessment.first_year + 1, 0), missing);
  for (const Reading& reading : readings) {
    double& value = values[reading.year - assessment.first_year];
    if (present(value) && !assessment.summed && value != reading.value) {
      const Reading& earlier = *std::find_if(readings.begin(), readings.end(),
                                             [&](auto& each) { return each.year == reading.year; });
      const std::string other_file =
          earlier.source == reading.source ? "" : " of " + collector.sources[earlier.source].path;
      throw input_error(
          "{}, line {}: {} has {} {} in {}, but line {}{} gives {}. Remove one row, or name the column that "
          "tells them apart with --column stock=NAME or --column assessment=NAME.",
          collector.sources[reading.source].path, reading.line, assessment.id.stock, quantity.label,
          reading.value, reading.year, earlier.line, other_file, earlier.value);
    }
    value = present(value) && assessment.summed ? value + reading.value : reading.value;
  }
  return values;
}

void settle_units(Stock& stock) {
  if (stock.biomass_kind != BiomassKind::total && stock.biomass_kind != BiomassKind::spawning) {
    stock.catch_scale = missing;
    return;
  }
  if (stock.catch_unit.empty() || folded(stock.catch_unit) == folded(stock.biomass_unit)) return;
  const auto catch_tonnes = tonnes_per(stock.catch_unit);
  const auto biomass_tonnes = tonnes_per(stock.biomass_unit);
  if (catch_tonnes && stock.biomass_unit.empty()) return;
  stock.catch_scale = catch_tonnes && biomass_tonnes ? *catch_tonnes / *biomass_tonnes : missing;
  if (stock.catch_scale == 1) return;
  stock.notes.push_back(fmt::format(
      "catch is in \"{}\" and biomass in \"{}\", so {}", stock.catch_unit, stock.biomass_unit,
      present(stock.catch_scale) ? fmt::format("the analyses multiply catch by {:g}", stock.catch_scale)
                                 : "the two are not compared"));
}

/// Biomass in or after the year of the assessment, past the last catch, is a projection.
void handle_forecast(Stock& stock, const Assessment& assessment, bool drop) {
  const auto assessed = parse_year(assessment.id.year);
  if (!assessed) return;
  Names years;
  for (int t = static_cast<int>(stock.biomass.size()) - 1; t >= 0 && stock.first_year + t >= *assessed; --t) {
    if (stock.first_year + t == *assessed && present(stock.catches[t])) break;
    if (!present(stock.biomass[t])) continue;
    years.insert(years.begin(), std::to_string(stock.first_year + t));
    if (drop) stock.biomass[t] = missing;
  }
  if (years.empty()) return;
  stock.notes.push_back(fmt::format("biomass in {} is a forecast, {}", listing(years),
                                    drop ? "and was dropped" : "which --drop-forecast leaves out"));
}

void note_gaps_and_zeros(Stock& stock) {
  const auto first = std::find_if(stock.biomass.begin(), stock.biomass.end(), present);
  if (first == stock.biomass.end()) return;
  const auto end = std::find_if(stock.biomass.rbegin(), stock.biomass.rend(), present).base();
  if (const auto gaps = std::count_if(first, end, std::not_fn(present))) {
    stock.notes.push_back(fmt::format("biomass is missing in {} inside the series", counted(gaps, "year")));
  }
  if (const auto zeros = std::count(first, end, 0.0))
    stock.notes.push_back(fmt::format("biomass is zero in {}", counted(zeros, "year")));
}

}  // namespace

Stock build_stock(const Assessment& assessment, const Collector& collector) {
  if (assessment.last_year - assessment.first_year >= limits::year_span) {
    throw input_error(
        "{}: {} runs from {} to {}, over the limit of {} years. Correct the year, or use --from and --to.",
        collector.sources.back().path, assessment.id.stock, assessment.first_year, assessment.last_year,
        limits::year_span);
  }
  const auto& quantities = assessment.quantities;
  const auto values = [&](int role) { return yearly_values(quantities[role], assessment, collector); };
  Stock stock;
  stock.name = assessment.id.stock;
  stock.first_year = assessment.first_year;
  stock.attributes = assessment.attributes;
  stock.notes = assessment.notes;

  int biomass_role = Role::total;
  while (biomass_role < Role::index && quantities[biomass_role].readings.empty()) ++biomass_role;
  stock.biomass = values(biomass_role);
  if (!quantities[biomass_role].readings.empty()) {
    stock.biomass_kind = quantities[biomass_role].kind;
    stock.biomass_unit = quantities[biomass_role].unit;
  }

  stock.catches = values(Role::catches);
  std::vector<double> landings = values(Role::landings);
  const std::size_t catch_years = present_values(stock.catches).size();
  const bool use_landings =
      (catch_years == 0 || assessment.longer_catch_wins) && present_values(landings).size() > catch_years;
  if (use_landings) stock.catches = std::move(landings);
  stock.catch_unit = quantities[use_landings ? Role::landings : Role::catches].unit;
  stock.fishing_mortality = values(Role::mortality);
  stock.exploitation = values(Role::exploitation);
  if (contains(quantities[Role::exploitation].label, "%")) {
    for (double& rate : stock.exploitation) rate /= 100;
  }
  for (const auto& [name, covariate] : assessment.covariates)
    stock.covariates[name] = yearly_values(covariate, assessment, collector);

  std::set<std::uint32_t> files;
  for (const Reading& reading : quantities[biomass_role].readings) files.insert(reading.source);
  if (files.size() > 1)
    stock.notes.emplace_back("biomass comes from more than one file; check that it is one assessment");
  settle_units(stock);
  handle_forecast(stock, assessment, collector.options.drop_forecast);
  note_gaps_and_zeros(stock);
  return stock;
}

}  // namespace shoal
