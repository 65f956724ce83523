// How a covariate, usually sea temperature, changes productivity (Free 2018; docs/warming.md).
#pragma once

#include "host/engine/parallel.hpp"
#include "host/fit/series.hpp"

namespace shoal {

/// Why the stock cannot be fitted; empty if it can.
std::string warming_problem(const Stock& stock, const Config& config);

/// `shoal warming`. `climate` holds the covariate over the hindcast's years; without it there is no hindcast.
Result warming_effects(const std::vector<Stock>& stocks, const std::vector<Stock>& climate,
                       const Config& config, const Workers& workers);

}  // namespace shoal
