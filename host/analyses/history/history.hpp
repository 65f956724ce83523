// The parts of shoal/history.hpp.
#pragma once

#include "host/analyses/common/series.hpp"
#include "shoal/history.hpp"

namespace shoal {

/// The first index at which `reached` holds of the biomass.
std::optional<int> first_year_where(const std::vector<double>& biomass,
                                    const std::function<bool(double)>& reached);

/// Collapses by decade and by region, at each level.
std::vector<CollapseFrequency> collapse_frequency(const std::vector<ScaledStock>& stocks,
                                                  const HistorySettings& settings, const Team& team,
                                                  Names& warnings);

Anatomy collapse_anatomy(const std::vector<ScaledStock>& stocks, const HistorySettings& settings);
std::vector<Composite> collapse_composites(const std::vector<ScaledStock>& stocks,
                                           const HistorySettings& settings);

/// The years after biomass first reached the limit, replayed under a closure rule.
std::vector<Replay> closure_replays(const std::vector<ScaledStock>& stocks, const HistorySettings& settings);

}  // namespace shoal
