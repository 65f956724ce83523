// A stock's series on the scale that the analyses use.
#pragma once

#include <functional>

#include "host/analyses/common/analysis.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {

/// Indices [first, first + count).
struct YearRun {
  int first = 0;
  int count = 0;
};

/// The longest run of consecutive indices that are `usable`; the latest of equal runs.
template <class Usable>
YearRun longest_run(std::size_t size, Usable usable) {
  YearRun longest;
  int length = 0;
  for (int t = 0; t < static_cast<int>(size); ++t) {
    length = usable(t) ? length + 1 : 0;
    if (length > 0 && length >= longest.count) longest = {t + 1 - length, length};
  }
  return longest;
}

struct ScaledStock {
  std::string name;
  int first_year = 0;
  std::vector<double> b;  ///< biomass over its mean
  std::vector<double> f;  ///< fishing rate: the share of b caught in the year
  bool total_biomass = false;
  bool has_exploitation_column = false;
  std::map<std::string, std::string> attributes;
  double mean_biomass = 1;  ///< in `unit`
  std::string unit;
  BiomassKind kind = BiomassKind::none;

  [[nodiscard]] int size() const { return static_cast<int>(b.size()); }
  /// biomass(), rate() and surplus() are NaN for a year outside the series.
  [[nodiscard]] double biomass(int t) const { return t >= 0 && t < size() ? b[t] : missing; }
  [[nodiscard]] double rate(int t) const { return t >= 0 && t < size() ? f[t] : missing; }
  [[nodiscard]] double surplus(int t) const { return biomass(t + 1) - biomass(t) + rate(t) * biomass(t); }
};

/// Why the stock's biomass cannot be analysed; empty if it can.
std::string biomass_problem(const Stock& stock, int min_years);

/// Why the stock cannot give surplus production in its own units; empty if it can.
std::string production_problem(const Stock& stock);

/// Returns the stocks for which `problem` is empty, and adds the others to `left_out`. If no stock is usable,
/// it throws an InputError that suggests lowering the setting `min_years_key`.
std::vector<const Stock*> usable_stocks(const std::vector<Stock>& stocks,
                                        const std::function<std::string(const Stock&)>& problem,
                                        const std::string& min_years_key, std::vector<LeftOut>& left_out);

/// Divides biomass by its mean and finds the fishing rate. Warns if it must use F in place of catch/biomass.
ScaledStock scale_stock(const Stock& stock, Names& warnings);

/// Scales the stocks that have no biomass_problem(). It is an error if none is left.
std::vector<ScaledStock> scale_stocks(const std::vector<Stock>& stocks, int min_years,
                                      std::vector<LeftOut>& left_out, Names& warnings);

bool has_biomass(const std::vector<Stock>& stocks);

/// Throws an InputError that suggests the catch-only methods if no stock has biomass.
void require_biomass(const std::vector<Stock>& stocks);

/// A yearly column's value, or NaN if the stock has none in that year.
double covariate_in(const Stock& stock, const std::string& column, int year);

/// The values that are present in a yearly column. It is empty if the stock has no such column.
std::vector<double> covariate_values(const Stock& stock, const std::string& column);

/// Adds a warning that names the assessment used for each stock that has several.
void note_assessments(const std::vector<Stock>& stocks, Names& warnings);

}  // namespace shoal
