// A harvest control rule, run forward on one production series (docs/history-and-risk.md).
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels::reference {

/// The yearly values under a rule, from the year in which it starts.
struct HarvestPath {
  std::vector<double> biomass;
  std::vector<double> quota;
  std::vector<double> catches;
};

/// Returns the catch quota that the rule sets when the manager observes the biomass `seen`.
double quota_for(const HarvestRule& rule, double seen);

/// What the manager observes in each year of a replicate, as a multiple of the lagged biomass.
std::vector<double> observation_errors(const Experiment& experiment, std::uint64_t replicate);

HarvestPath harvest_path(std::span<const double> production, double mortality, std::span<const double> errors,
                         const HarvestRule& rule, const HarvestSettings& settings);

std::array<double, Yield::count> path_yields(const HarvestPath& path, const HarvestSettings& settings);

}  // namespace shoal::kernels::reference
