// Each stock's assessed overfishing limit, together with the statistics of its catch.
#pragma once

#include "host/analyses/orcs/orcs.hpp"
#include "shoal/orcs_scalars.hpp"

namespace shoal {

struct AssessedStock {
  AssessedLimit limit;
  std::vector<Named<double>> statistics;
  std::optional<ClassShares> probabilities;
};

/// Gives every limit in one unit. It records that unit, and the stocks that it leaves out, in the result.
std::vector<AssessedStock> assessed_limits(const std::vector<Stock>& stocks, const OrcsClasses& classes,
                                           ScalarsResult& result);

}  // namespace shoal
