#pragma once

#include "host/engine/parallel.hpp"
#include "host/fit/series.hpp"

namespace shoal {

/// Why the stock's production cannot be classified; empty if it can.
std::string regimes_problem(const Stock& stock, const Config& config);

/// `shoal regimes`.
Result productivity_regimes(const std::vector<Stock>& stocks, const Config& config, const Workers& workers);

}  // namespace shoal
