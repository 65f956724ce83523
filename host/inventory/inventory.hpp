#pragma once

#include "host/io/result.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// `shoal stocks`: what was read of each stock, and which analyses it qualifies for.
Result stock_inventory(const Dataset& data, const Config& config);

}  // namespace shoal
