// What lies behind the best models: the parts of the mixed one, and the stocks' status and variability.
#pragma once

#include "shoal/regimes.hpp"

namespace shoal {

/// Throws InputError unless there are three limits of status, rising.
void check_status_limits(const RegimeSettings& settings);

/// Adds to a row whose models are fitted. `biomass` is that of its years.
void describe_stock(const Stock& stock, const std::vector<double>& biomass, StockRegimes& row);

/// From the rows of the stocks.
void add_breakdowns(RegimesResult& result);

}  // namespace shoal
