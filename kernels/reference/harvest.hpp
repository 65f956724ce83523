// A harvest control rule, run forward on one series (docs/harvest-methods.md).
#pragma once

#include <array>
#include <vector>

#include "kernels/reference/attempt.hpp"

namespace shoal::kernels::reference {

/// What every scenario meets on one series, year by year.
struct TrialSeries {
  double mortality = 0;                ///< of the production model
  std::vector<double> production;      ///< or the recruitment deviations
  std::vector<double> observation;     ///< the estimate, as a multiple of the biomass that is believed
  std::vector<double> implementation;  ///< the catch that is intended, as a multiple of the quota
};

/// Adds the errors of a replicate to its accepted attempt.
TrialSeries trial_series(const Experiment& experiment, std::uint64_t replicate, const Attempt& attempt);

/// One year's estimate of biomass, and the quota that followed from it.
struct Advice {
  double estimate = 0;
  double quota = 0;
};

/// Returns the quota that the rule sets, within all its limits. The default for `last` waives `max_change`.
double quota_for(const HarvestRule& rule, double estimate, Advice last = {});

/// The yearly values under a rule, from the year in which it starts.
struct HarvestPath {
  std::vector<double> biomass;
  std::vector<double> quota;
  std::vector<double> catches;
};

HarvestPath harvest_path(const HarvestTrial& trial, int scenario, const TrialSeries& series);

std::array<double, Yield::count> path_yields(const HarvestPath& path, const HarvestSettings& settings);

}  // namespace shoal::kernels::reference
