// One stock's replay over all the draws, and its summaries.
#pragma once

#include "host/analyses/attribution/draws.hpp"
#include "host/analyses/attribution/record.hpp"

namespace shoal {

/// The pooled answers use only this many draws, since they must keep each one for every stock.
constexpr std::size_t most_pooled_draws = 5000;

/// What the pooled answers need of a stock, for each of the first draws.
struct PooledDraws {
  std::vector<float> unfished_minimum;  ///< over the mean of that draw's history
  std::vector<float> fishing_share;     ///< empty if the stock had no fall
  std::vector<bool> collapses_unfished;
  std::vector<bool> collapses_in_scenario;  ///< empty without a scenario
};

struct StockReplay {
  StockAttribution stock;
  std::optional<ScenarioOutcome> scenario;
  std::vector<AssumptionEffect> assumptions;
  PooledDraws pooled;
};

PriorInterval prior_interval(std::span<const float> draws);

/// Replays the stock, and fills in its `years`. Returns nothing if the replayed biomass overflows.
std::optional<StockReplay> replay_stock(const CatchRecord& record, const ReplayDraws& draws,
                                        const AttributionSettings& settings,
                                        const kernels::cpu::InstructionSet& instruction_set, const Team& team,
                                        std::span<AttributedYear> years);

}  // namespace shoal
