// A harvest rule run forward on one production series (docs/history-and-risk.md).
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels::reference {

struct HarvestPath {
  std::vector<double> biomass;
  std::vector<double> quota;
  std::vector<double> catches;
};

/// `errors` is what the manager observes in each year, as a multiple of the lagged biomass.
HarvestPath harvest_path(std::span<const double> production, double mortality, std::span<const double> errors,
                         const HarvestRule& rule, const HarvestSettings& settings);

std::array<double, Yield::count> path_yields(const HarvestPath& path, const HarvestSettings& settings);

}  // namespace shoal::kernels::reference
