#include "host/analyses/fit/variability.hpp"

#include "kernels/series/periodogram.hpp"
#include "kernels/series/scores.hpp"

namespace shoal {
namespace {

using kernels::cpu::LaneFit;

/// Appends the spectral exponents of the first `count` windows of `length` values, which start a year apart.
void add_exponents(std::span<const double> values, int length, int count, const PeriodogramSettings& settings,
                   LaneFit* lanes, std::vector<double>& exponents) {
  if (lanes != nullptr && length >= kernels::shortest_periodogram)
    return lanes->add_exponents(values, length, count, settings, exponents);
  for (int start = 0; start < count; ++start)
    exponents.push_back(kernels::periodogram_exponent(values.subspan(start, length), settings));
}

YearRun fitted_years(const ScaledStock& stock) {
  return longest_run(stock.b.size(), [&](int t) { return stock.b[t] > 0 && present(stock.f[t]); });
}

StockFit describe(const ScaledStock& stock, const FitSettings& settings, LaneFit* lanes) {
  const std::vector<double> values = present_values(stock.b);
  StockFit row;
  row.stock = stock.name;
  row.first_year = stock.first_year +
                   static_cast<int>(std::find_if(stock.b.begin(), stock.b.end(), present) - stock.b.begin());
  row.last_year = stock.first_year +
                  static_cast<int>(stock.b.rend() - std::find_if(stock.b.rbegin(), stock.b.rend(), present)) -
                  1;
  row.years = static_cast<int>(values.size());
  row.total_biomass = stock.total_biomass;
  row.minimum = *std::min_element(values.begin(), values.end());
  const int lowest =
      static_cast<int>(std::find(stock.b.begin(), stock.b.end(), row.minimum) - stock.b.begin());
  double earlier_peak = row.minimum;
  for (int t = 0; t < lowest; ++t)
    earlier_peak = std::max(earlier_peak, stock.b[t]);  // std::max ignores a NaN in second place.
  row.minimum_year = stock.first_year + lowest;
  row.fall = earlier_peak > 0 ? 1 - row.minimum / earlier_peak : 0;
  row.maximum = *std::max_element(values.begin(), values.end());
  row.cv = standard_deviation(values);
  const YearRun unbroken = longest_run(stock.b.size(), [&](int t) { return present(stock.b[t]); });
  std::vector<double> exponent;
  add_exponents(std::span(stock.b).subspan(unbroken.first, unbroken.count), unbroken.count, 1,
                settings.periodogram, lanes, exponent);
  row.beta_biomass = exponent.front();
  row.recovery_years = kernels::years_to_recover(stock.b, settings.recovery_level);
  return row;
}

/// A stock's yearly growth or production with the catch added back, which the model treats as noise.
struct NaturalVariation {
  std::vector<double> series;
  double mortality = missing;
};

/// r[t] = ln(B[t+1] / B[t] + f[t]).
NaturalVariation log_growth(const ScaledStock& stock, YearRun run) {
  NaturalVariation variation;
  variation.series.reserve(run.count);
  for (int t = run.first; t + 1 < run.first + run.count; ++t)
    variation.series.push_back(std::log(stock.b[t + 1] / stock.b[t] + stock.f[t]));
  return variation;
}

/// P[t] = surplus[t] + M B[t], and no less than the floor.
std::vector<double> production_of(const ScaledStock& stock, YearRun run, double mortality, double floor) {
  std::vector<double> production;
  for (int t = run.first; t + 1 < run.first + run.count; ++t)
    production.push_back(std::max(stock.surplus(t) + mortality * stock.b[t], floor));
  return production;
}

/// ln P[t], with the least M that keeps production at the floor or above.
NaturalVariation log_production(const ScaledStock& stock, YearRun run, const FitSettings& settings) {
  const int end = run.first + run.count - 1;
  const double floor = settings.production_floor;
  double mortality = settings.production_mortality.low;
  for (int t = run.first; t < end; ++t)
    mortality = std::max(mortality, (floor - stock.surplus(t)) / stock.b[t]);
  mortality = std::min(mortality, settings.production_mortality.high);
  NaturalVariation variation{.mortality = mortality};
  for (const double production : production_of(stock, run, mortality, floor))
    variation.series.push_back(std::log(production));
  return variation;
}

NaturalVariation natural_variation(const ScaledStock& stock, YearRun run, const FitSettings& settings) {
  switch (settings.model) {
    case Population::growth: return log_growth(stock, run);
    case Population::production: return log_production(stock, run, settings);
  }
  SHOAL_UNREACHABLE();
}

}  // namespace

double lag_one_phi(std::span<const double> values) {
  constexpr double highest_phi = 0.95;
  const double centre = mean(values);
  double products = 0;
  double squares = 0;
  for (std::size_t t = 0; t < values.size(); ++t) {
    squares += (values[t] - centre) * (values[t] - centre);
    if (t > 0) products += (values[t] - centre) * (values[t - 1] - centre);
  }
  // The sample autocorrelation ρ averages about φ - (1 + 3φ)/n; this solves that for φ.
  const auto n = static_cast<double>(values.size());
  return std::min((n * products / squares + 1) / (n - 3), highest_phi);
}

double unfished_level(const ScaledStock& stock, double mortality, const FitSettings& settings) {
  return mean(production_of(stock, fitted_years(stock), mortality, settings.production_floor)) / mortality;
}

void check_production(const FitSettings& settings) {
  if (!has_mortality(settings.model) || settings.production_floor < settings.production_mortality.low) return;
  throw input_error(
      "production.floor is {}, but mean production can be as low as {}. Lower it, or raise the start of "
      "production.mortality.",
      settings.production_floor, settings.production_mortality.low);
}

SpectralExponent multiple_segment_exponent(std::span<const double> values, const FitSettings& settings,
                                           LaneFit* lanes) {
  std::vector<double> inverse_roots;
  std::vector<double> exponents;
  inverse_roots.reserve(settings.segments.size() * values.size());
  exponents.reserve(inverse_roots.capacity());
  for (const int segment : settings.segments) {
    if (segment >= std::ssize(values)) continue;
    const auto add = [&](int length, int count) {
      inverse_roots.insert(inverse_roots.end(), count, 1 / std::sqrt(segment));
      add_exponents(values, length, count, settings.periodogram, lanes, exponents);
    };
    const int windows = static_cast<int>(values.size()) - segment + 1 - (settings.as_script ? 2 : 0);
    if (windows > 0) {
      add(segment, windows);
    } else {  // The authors' R script loops over 1:0 here, which runs twice.
      add(segment, 1);
      add(segment - 1, 1);
    }
  }
  if (std::adjacent_find(inverse_roots.begin(), inverse_roots.end(), std::not_equal_to<>()) ==
      inverse_roots.end())
    return {};
  const Line line = least_squares(inverse_roots, exponents);
  return {line.intercept, standard_errors(line, inverse_roots, exponents).intercept};
}

std::string fit_problem(const ScaledStock& stock, const FitSettings& settings) {
  if (settings.stocks == FittedStocks::exploitation_rate &&
      !(stock.total_biomass && stock.has_exploitation_column)) {
    return "fit.stocks asks for total biomass and an exploitation-rate column";
  }
  const int years = fitted_years(stock).count;
  if (years == 0) return "no fishing rate, which takes an exploitation rate, F, or catch with total biomass";
  return years < settings.min_fit_years
             ? fmt::format("fewer than {} unbroken years of biomass and fishing rate", settings.min_fit_years)
             : "";
}

StockFit fit_stock(const ScaledStock& stock, const FitSettings& settings, Names& warnings, LaneFit* lanes) {
  StockFit row = describe(stock, settings, lanes);
  row.not_fitted = fit_problem(stock, settings);
  if (!row.not_fitted.empty()) return row;

  const YearRun run = fitted_years(stock);
  const auto [series, mortality] = natural_variation(stock, run, settings);
  const SpectralExponent exponent = multiple_segment_exponent(series, settings, lanes);
  const double sigma = standard_deviation(series);
  if (!present(exponent.beta) || sigma < 1e-9) {
    row.not_fitted =
        "no exponent: part of its growth is a straight line, or fewer than two of fit.segments are shorter "
        "than it";
    return row;
  }
  row.fit_years = run.count;
  row.sigma = sigma;
  row.beta = exponent.beta;
  row.beta_se = exponent.standard_error;
  row.mortality = mortality;
  row.phi = lag_one_phi(series);

  int usable = 0;
  for (int t = 0; t < stock.size(); ++t) usable += stock.b[t] > 0 && present(stock.f[t]) ? 1 : 0;
  if (usable > run.count) {
    warnings.push_back(fmt::format(
        "{}: the fit uses {} to {}, its longest unbroken run, and drops {} beyond a gap or a zero",
        stock.name, stock.first_year + run.first, stock.first_year + run.first + run.count - 1,
        counted(usable - run.count, "year")));
  }
  return row;
}

}  // namespace shoal
