#pragma once

#include "shoal/warming.hpp"

namespace shoal {

/// Why the stock cannot be fitted; empty if it can.
std::string warming_problem(const Stock& stock, const WarmingSettings& settings);

/// A hash of the order of the stocks in their file; empty unless the penalty depends on it.
std::string order_hash(const std::vector<Stock>& stocks, const WarmingSettings& settings);

}  // namespace shoal
