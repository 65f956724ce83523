#pragma once

#include "host/analyses/common/series.hpp"
#include "host/analyses/warming/fit.hpp"
#include "host/analyses/warming/warming.hpp"

namespace shoal {

struct WarmingData {
  std::vector<const Stock*> stocks;
  std::vector<Observations> observations;  ///< one for each stock
  std::vector<std::string> groups;         ///< the values of the column last grouped by
  bool is_pooled = true;

  /// Assigns the stocks to the groups of this column, or to none if it is empty.
  void group_by(const std::string& column);
  [[nodiscard]] WarmingModel model(const WarmingSettings& settings) const;
};

/// Selects and scales the usable stocks. If they are too few for a random effect, they are never pooled.
WarmingData warming_data(const std::vector<Stock>& stocks, const WarmingSettings& settings,
                         std::vector<LeftOut>& left_out);

/// Regresses the effects, which must already be in `result`, on each trait in the setting `against`.
void add_traits(const WarmingData& data, WarmingResult& result);

/// Repeats the fit with each null covariate in place of the real one.
void add_null_tests(const WarmingData& data, const WarmingFit& fit, const Team& team, WarmingResult& result);

/// Hindcasts maximum sustainable yield over the years of `climate`.
Hindcast hindcast_yield(const WarmingData& data, const WarmingFit& fit, const std::vector<Stock>& climate,
                        const WarmingSettings& settings, const Team& team, Names& warnings);

/// Maximum sustainable yield at the mean covariate, in the unit of the stock's biomass.
double msy_at_mean(const Observations& stock, const FittedParameters& parameters, double shape);

}  // namespace shoal
