#pragma once

#include "shoal/warming.hpp"

namespace shoal {

/// Why the stock cannot be fitted; empty if it can.
std::string warming_problem(const Stock& stock, const WarmingSettings& settings);

}  // namespace shoal
