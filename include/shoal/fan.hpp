#pragma once

#include "shoal/fields.hpp"

namespace shoal {

/// Quantiles of many simulated series, year by year. Each year's are taken alone, so none is a series itself.
struct Fan {
  std::size_t series = 0;
  std::vector<double> low;  ///< 2.5%
  std::vector<double> lower_quartile;
  std::vector<double> median;
  std::vector<double> upper_quartile;
  std::vector<double> high;  ///< 97.5%

  SHOAL_FIELDS(series, low, lower_quartile, median, upper_quartile, high)
};

}  // namespace shoal
