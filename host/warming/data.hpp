#pragma once

#include "host/warming/fit.hpp"
#include "host/warming/warming.hpp"

namespace shoal {

struct WarmingData {
  std::vector<const Stock*> stocks;
  std::vector<Observations> observations;  ///< one for each stock
  std::vector<std::string> groups;         ///< the values of the column last grouped by

  /// Assigns the stocks to the groups of this column, or to none if it is empty.
  void group_by(const std::string& column);
  [[nodiscard]] WarmingModel model(const Config& config) const;
};

WarmingData warming_data(const std::vector<Stock>& stocks, const Config& config, LeftOut& left_out);

/// Adds `nulls`: the fit repeated with each null covariate in place of the real one.
void add_null_tests(const WarmingData& data, const WarmingFit& fit, const Config& config,
                    const Workers& workers, Result& result);

/// Adds `hindcast`: maximum sustainable yield through the years of `climate`.
void add_hindcast(const WarmingData& data, const WarmingFit& fit, const std::vector<Stock>& climate,
                  const Config& config, int threads, Result& result);

/// Maximum sustainable yield at the mean covariate, in the unit of the stock's biomass.
double msy_at_mean(const Observations& stock, const StockParameters& parameters, double shape);

}  // namespace shoal
