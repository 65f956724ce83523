// Each stock's overfishing limit by its own assessment, beside the statistics of its catch.
#pragma once

#include "host/analyses/orcs/orcs.hpp"
#include "shoal/orcs_scalars.hpp"

namespace shoal {

struct AssessedStock {
  AssessedLimit limit;
  std::vector<Named<double>> statistics;
  std::optional<ClassShares> probabilities;
};

/// All in one unit, which it notes in the result, with the stocks that it leaves out.
std::vector<AssessedStock> assessed_limits(const std::vector<Stock>& stocks, const OrcsClasses& classes,
                                           ScalarsResult& result);

}  // namespace shoal
