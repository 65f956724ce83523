#include "host/stocks/plausibility.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "host/stocks/labels/names.hpp"
#include "host/stocks/labels/units.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// The highest value that is not missing, or 0 if all are missing.
double highest_of(const std::vector<double>& values) {
  double highest = 0;
  for (const double value : values) highest = value > highest ? value : highest;
  return highest;
}

/// The factor that converts catch to the unit of biomass, or NaN if the biomass is not a mass.
double scale_of_catch(const Stock& stock) {
  if (is_total_or_spawning(stock.biomass_kind)) return stock.catch_scale;
  if (stock.biomass_kind != BiomassKind::other) return missing;
  return tonnes_per(stock.catch_unit).value_or(missing) / tonnes_per(stock.biomass_unit).value_or(missing);
}

void compare_catch_with_biomass(const Stock& stock, Names& warnings) {
  // A wrong unit is usually off by 1,000, which takes any catch/biomass from 0.002 to 2 below this limit.
  constexpr double least_share = 0.002;
  // A catch of young fish can be a few times the spawning stock biomass, though not the total biomass.
  constexpr double most_times_spawners = 10;
  const double scale = scale_of_catch(stock);
  std::vector<double> shares;
  for (std::size_t t = 0; t < stock.biomass.size() && present(scale); ++t) {
    const double share = stock.catches[t] * scale / stock.biomass[t];
    if (stock.biomass[t] > 0 && share > 0) shares.push_back(share);
  }
  const double highest = highest_of(shares);
  if (highest == 0) return;
  if (highest > most_times_spawners && quantile(shares, 0.5) > most_times_spawners) {
    const double times = std::pow(10, std::floor(std::log10(quantile(shares, 0.5))));
    warnings.push_back(
        fmt::format("catch is mostly over {:g} times the biomass, so their units may differ", times));
  } else if (highest > 1 && stock.biomass_kind == BiomassKind::total) {
    warnings.emplace_back("catch exceeds biomass in some years, so their units may differ");
  } else if (highest < least_share) {
    warnings.emplace_back("catch is always under 0.2% of biomass, so their units may differ");
  }
}

/// Where catch and biomass have the same wrong unit, only their size shows it.
void compare_with_largest_stocks(const Stock& stock, Names& warnings) {
  // The largest fish stocks reach about 30 million tonnes, and no yearly catch has exceeded 14 million.
  constexpr double most_biomass_tonnes = 50e6;
  constexpr double most_catch_tonnes = 20e6;
  const auto check = [&](const char* what, const std::vector<double>& values, const std::string& unit,
                         double most) {
    if (unit.empty() || highest_of(values) * tonnes_per(unit).value_or(0) <= most) return;
    warnings.push_back(fmt::format(
        R"({} in "{}" passes {:g} million tonnes, more than any stock of fish has, so that unit may be wrong)",
        what, unit, most / 1e6));
  };
  check("biomass", stock.biomass, stock.biomass_unit, most_biomass_tonnes);
  check("catch", stock.catches, stock.catch_unit, most_catch_tonnes);
}

/// Detects an undeclared change of unit: biomass jumps by `least_step` in one year, and every earlier value
/// differs from every later one by at least `least_gap`. Returns whether it found one.
bool check_for_unit_change(const Stock& stock, Names& warnings) {
  constexpr double least_step = 200;
  constexpr double least_gap = 20;
  const std::vector<double>& biomass = stock.biomass;
  for (std::size_t t = 1; t < biomass.size(); ++t) {
    const double low = std::fmin(biomass[t - 1], biomass[t]);
    if (!(low > 0 && std::fmax(biomass[t - 1], biomass[t]) > least_step * low)) continue;
    std::vector<double> high_side = present_values({biomass.begin(), biomass.begin() + t});
    std::vector<double> low_side = present_values({biomass.begin() + t, biomass.end()});
    // One odd year at either end of a longer series is a spike, and is named as one.
    if (std::min(high_side.size(), low_side.size()) == 1 && high_side.size() + low_side.size() > 3) continue;
    if (biomass[t] > biomass[t - 1]) std::swap(high_side, low_side);
    if (*std::min_element(high_side.begin(), high_side.end()) < least_gap * highest_of(low_side)) continue;
    warnings.push_back(fmt::format(
        "biomass changes over {:g}-fold in {} and stays so; check that its unit does not change there",
        least_step, stock.first_year + static_cast<int>(t)));
    return true;
  }
  return false;
}

/// A zero that stands for "no survey" would be taken for the deepest possible collapse.
void check_for_zeros(const Stock& stock, Names& warnings) {
  Names years;
  for (std::size_t t = 0; t < stock.biomass.size(); ++t) {
    if (stock.biomass[t] == 0) years.push_back(std::to_string(stock.first_year + static_cast<int>(t)));
  }
  if (years.empty()) return;
  warnings.push_back(fmt::format(
      "biomass is zero in {}, which counts as a collapse; if a zero means no estimate, empty those cells",
      listing(years)));
}

/// Detects a year or two in another unit than the rest: a value that differs by `least_factor` from the
/// median of the series, and from the medians of the few values on each side of it.
void check_for_spikes(const Stock& stock, const char* what, const std::vector<double>& series,
                      Names& warnings) {
  // A wrong unit is off by 1,000, and neighbouring years rarely differ by more than 10.
  constexpr double least_factor = 100;
  constexpr std::ptrdiff_t neighbours = 3;
  double lowest = INFINITY;
  for (const double value : series) lowest = value > 0 && value < lowest ? value : lowest;
  if (highest_of(series) < least_factor * lowest) return;
  std::vector<double> values;
  std::vector<int> years;
  for (std::size_t t = 0; t < series.size(); ++t) {
    if (!(series[t] > 0)) continue;
    values.push_back(series[t]);
    years.push_back(stock.first_year + static_cast<int>(t));
  }
  if (std::ssize(values) <= neighbours) return;
  const double median = quantile(values, 0.5);
  Names odd_years;
  for (auto at = values.begin(); at != values.end(); ++at) {
    const auto is_far_from = [&](double other) {
      return *at > median ? *at > least_factor * other : *at * least_factor < other;
    };
    if (!is_far_from(median)) continue;
    const std::vector<double> before(at - std::min(neighbours, at - values.begin()), at);
    const std::vector<double> after(at + 1, at + std::min(neighbours + 1, values.end() - at));
    // A closure makes a catch tiny too, but seldom for one year and by just the factor of a wrong unit.
    const auto is_thousandfold = [&](double other) { return other > 300 * *at && other < 3000 * *at; };
    const bool may_be_closure = before.empty() || !is_thousandfold(before.back()) ||
                                (!after.empty() && !is_thousandfold(after.front()));
    if (&series == &stock.catches && *at < median && may_be_closure) continue;
    const auto stands_out = [&](const std::vector<double>& side) {
      return side.empty() || is_far_from(quantile(side, 0.5));
    };
    if (stands_out(before) && stands_out(after))
      odd_years.push_back(std::to_string(years[at - values.begin()]));
  }
  if (odd_years.empty()) return;
  warnings.push_back(fmt::format("{} in {} differs over {:g}-fold from the years around it; check its unit",
                                 what, listing(odd_years), least_factor));
}

void check_rates(const Stock& stock, Names& warnings) {
  // Growth within the year lets a catch pass the biomass at its start, but not by this much.
  constexpr double most_exploitation = 3;
  // At this F, one fish in 22,000 lives through the year.
  constexpr double most_mortality = 10;
  if (highest_of(stock.exploitation) > most_exploitation)
    warnings.emplace_back(
        "the exploitation rate passes 3; if it is a percentage, put % in its name or its unit");
  if (highest_of(stock.fishing_mortality) > most_mortality)
    warnings.emplace_back("F passes 10, so it may be a percentage or an effort, and no instantaneous rate");
}

/// The message omits the current year, so that a result does not depend on when it was computed.
void check_for_future_years(const Stock& stock, int this_year, Names& warnings) {
  for (int t = static_cast<int>(stock.biomass.size()) - 1; t >= 0 && stock.first_year + t > this_year; --t) {
    if (!present(stock.biomass[t]) && !present(stock.catches[t])) continue;
    warnings.push_back(
        fmt::format("the series runs into the future, to {}, so it ends in a projection; give its last real "
                    "year with {}",
                    stock.first_year + t, option("--to", placeholder("YEAR"))));
    return;
  }
}

}  // namespace

int current_year() {
  const auto today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  return static_cast<int>(std::chrono::year_month_day(today).year());
}

Names plausibility_warnings(const Stock& stock, int this_year) {
  Names warnings = stock.warnings;
  compare_catch_with_biomass(stock, warnings);
  compare_with_largest_stocks(stock, warnings);
  if (!check_for_unit_change(stock, warnings)) check_for_spikes(stock, "biomass", stock.biomass, warnings);
  check_for_spikes(stock, "catch", stock.catches, warnings);
  check_for_zeros(stock, warnings);
  check_rates(stock, warnings);
  check_for_future_years(stock, this_year, warnings);
  return warnings;
}

Names plausibility_warnings(const std::vector<Stock>& stocks) {
  constexpr std::size_t most_listed = 20;
  const int this_year = current_year();
  StocksByMessage by_warning;
  for (const Stock& stock : stocks) {
    for (const std::string& warning : plausibility_warnings(stock, this_year))
      by_warning[warning].push_back(stock.name);
  }
  Names warnings;
  for (const auto& [warning, names] : by_warning) {
    if (warnings.size() < most_listed) warnings.push_back(fmt::format("{}: {}", listing(names), warning));
  }
  if (by_warning.size() > most_listed)
    warnings.push_back(fmt::format("{} gives {} more such warnings",
                                   command_line("stocks", {option("--json")}),
                                   by_warning.size() - most_listed));
  return warnings;
}

}  // namespace shoal
