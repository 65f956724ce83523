// What happened around the real collapses, after Essington et al. (2015). docs/history-and-risk.md has the
// method.
#pragma once

#include "host/fit/series.hpp"

namespace shoal {

/// The first index at which `reached` holds of the biomass.
std::optional<int> first_year_where(const std::vector<double>& biomass,
                                    const std::function<bool(double)>& reached);

/// Collapses by decade and by region, at each level.
Json collapse_frequency(const std::vector<ScaledStock>& stocks, const Config& config, Warnings& warnings);

/// Adds `anatomy`, and the `composites` around collapse.
void add_anatomy(const std::vector<ScaledStock>& stocks, const Config& config, Result& result);

/// Adds `closure`: the years after biomass first reached the limit, replayed under a closure rule.
void add_replay(const std::vector<ScaledStock>& stocks, const Config& config, Result& result);

/// `shoal history`.
Result collapse_history(const std::vector<Stock>& stocks, const Config& config);

}  // namespace shoal
