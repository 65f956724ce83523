// The steps of the history analysis, which follows Essington et al. (2015).
#pragma once

#include "host/analyses/common/series.hpp"
#include "shoal/history.hpp"

namespace shoal {

/// The index of the first year whose biomass satisfies `reached`, if there is one.
std::optional<int> first_year_where(const std::vector<double>& biomass,
                                    const std::function<bool(double)>& reached);

/// Counts the collapses by decade and by region, at each collapse threshold.
std::vector<CollapseFrequency> collapse_frequency(const std::vector<ScaledStock>& stocks,
                                                  const HistorySettings& settings, const Team& team,
                                                  Names& warnings);

Anatomy collapse_anatomy(const std::vector<ScaledStock>& stocks, const HistorySettings& settings);
std::vector<Composite> collapse_composites(const std::vector<ScaledStock>& stocks,
                                           const HistorySettings& settings);

/// Replays the years after biomass first reached the limit, with the fishery closed at or below that limit.
std::vector<Replay> closure_replays(const std::vector<ScaledStock>& stocks, const HistorySettings& settings);

}  // namespace shoal
