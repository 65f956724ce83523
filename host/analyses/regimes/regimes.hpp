#pragma once

#include "shoal/regimes.hpp"

namespace shoal {

/// Why the stock's production cannot be classified; empty if it can.
std::string regimes_problem(const Stock& stock, const RegimeSettings& settings);

/// Throws InputError unless there are three status limits, in increasing order.
void check_status_limits(const RegimeSettings& settings);

/// Adds status, the CV of biomass and the mixed model's split of variance to a row whose models are fitted.
void describe_stock(const Stock& stock, const std::vector<double>& biomass, StockRegimes& row);

/// Summarises `result.stocks` by status and by the variability of biomass.
void add_breakdowns(RegimesResult& result);

}  // namespace shoal
