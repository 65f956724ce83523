// A stock's resilience, and the prior of r that follows from it.
#pragma once

#include "host/core/message.hpp"
#include "shoal/catch_msy.hpp"

namespace shoal {

/// From its column, or else `usual`.
Resilience resilience_of(const Stock& stock, Resilience usual);

/// Fails at a value that is no resilience, before any time is spent on the other stocks.
void check_resiliences(const std::vector<Stock>& stocks);

Interval usual_rates(Resilience resilience);

/// Says nothing of no stocks.
void warn_of_unknown_resilience(std::size_t stocks, Names& warnings);

}  // namespace shoal
