#include "host/analyses/attribution/pool.hpp"

#include "host/core/rows.hpp"
#include "host/stats/quantiles.hpp"

namespace shoal {
namespace {

/// The interval, over the draws, of the median over the stocks that have the quantity.
PriorInterval median_over_stocks(const std::vector<StockReplay*>& stocks,
                                 std::vector<float> PooledDraws::*quantity, const Team& team) {
  std::vector<const std::vector<float>*> rows;
  for (const StockReplay* stock : stocks) {
    if (!(stock->pooled.*quantity).empty()) rows.push_back(&(stock->pooled.*quantity));
  }
  if (rows.empty()) return {};
  // A thread takes neighbouring draws, which share cache lines.
  constexpr std::size_t together = 256;
  std::vector<float> medians(rows.front()->size());
  team.for_each((medians.size() + together - 1) / together, [&](std::size_t part) {
    for (std::size_t draw = part * together; draw < std::min((part + 1) * together, medians.size()); ++draw)
      medians[draw] =
          static_cast<float>(median(column_of(rows, [draw](const auto* row) { return (*row)[draw]; })));
  });
  return prior_interval(medians);
}

PriorInterval count_over_stocks(const std::vector<StockReplay*>& stocks,
                                std::vector<bool> PooledDraws::*event) {
  std::vector<float> counts((stocks.front()->pooled.*event).size());
  if (counts.empty()) return {};
  for (const StockReplay* stock : stocks) {
    // No draw collapses unless the real stock did, since sparing catch never lowers the biomass.
    if (!stock->stock.collapsed) continue;
    for (std::size_t draw = 0; draw < counts.size(); ++draw)
      counts[draw] += (stock->pooled.*event)[draw] ? 1.0F : 0.0F;
  }
  return prior_interval(counts);
}

}  // namespace

PooledAttribution pool_stocks(const std::vector<StockReplay*>& stocks, const Team& team) {
  const auto minimum = [](const StockReplay* each) {
    return each->stock.low_biomass / each->stock.mean_biomass;
  };
  return {.stocks = stocks.size(),
          .median_minimum = median(column_of(stocks, minimum)),
          .unfished_median_minimum = median_over_stocks(stocks, &PooledDraws::unfished_minimum, team),
          .collapses = count_where(stocks, [](const StockReplay* each) { return each->stock.collapsed; }),
          .unfished_collapses = count_over_stocks(stocks, &PooledDraws::collapses_unfished),
          .scenario_collapses = count_over_stocks(stocks, &PooledDraws::collapses_in_scenario),
          .median_fishing_share = median_over_stocks(stocks, &PooledDraws::fishing_share, team)};
}

void rank_stocks(const std::vector<StockReplay*>& stocks, std::optional<int> StockAttribution::*rank) {
  const auto share_of = [](const StockReplay* each) { return each->stock.fishing_share.median; };
  std::vector<double> shares = present_values(column_of(stocks, share_of));
  std::ranges::sort(shares);
  for (StockReplay* each : stocks) {
    if (present(share_of(each)))
      each->stock.*rank =
          1 + static_cast<int>(shares.end() - std::ranges::upper_bound(shares, share_of(each)));
  }
}

}  // namespace shoal
