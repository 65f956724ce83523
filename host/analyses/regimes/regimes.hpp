#pragma once

#include "shoal/regimes.hpp"

namespace shoal {

/// Why the stock's production cannot be classified; empty if it can.
std::string regimes_problem(const Stock& stock, const RegimeSettings& settings);

}  // namespace shoal
