// The answers for several stocks together, and their ranking.
#pragma once

#include "host/analyses/attribution/replay.hpp"

namespace shoal {

PooledAttribution pool_stocks(const std::vector<StockReplay*>& stocks, const Team& team);

/// Sets `rank` by fishing's share, greatest first. Equal shares have equal ranks, and a stock with no fall
/// has none.
void rank_stocks(const std::vector<StockReplay*>& stocks, std::optional<int> StockAttribution::*rank);

}  // namespace shoal
