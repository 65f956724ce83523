#pragma once

#include <limits>
#include <string>

namespace shoal {

/// One row of a fit table: what was observed of a stock, and its fitted variability. Absent values are NaN.
struct StockFit {
  static constexpr double absent = std::numeric_limits<double>::quiet_NaN();

  std::string stock;
  int first_year = 0;
  int last_year = 0;
  int years = 0;  ///< with biomass
  bool total_biomass = false;
  double minimum = absent;  ///< of biomass over its mean, as is `maximum`
  double maximum = absent;
  double cv = absent;
  double beta_biomass = absent;
  double recovery_years = absent;  ///< from the minimum, whether or not that is a collapse

  int fit_years = 0;  ///< 0 if the stock was not fitted
  double sigma = absent;
  double beta = absent;
  double beta_se = absent;
  double mortality = absent;     ///< production model only
  std::string not_fitted;        ///< the reason
  double phi = absent;           ///< lag-1 autocorrelation; absent from a table of format 1
  double minimum_year = absent;  ///< these two are absent from a table before format 3
  double fall = absent;          ///< to the minimum, as a share of the highest biomass before it
};

}  // namespace shoal
