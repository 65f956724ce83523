#include "kernels/experiment.hpp"

#include <algorithm>

namespace shoal::kernels {

bool Experiment::is_well_formed() const {
  const auto fits = [&](int length) { return length >= 2 && length <= null.years; };
  const auto is_as_long = [&](const auto& grid) { return grid.size() == curve_grids[0].size(); };
  if (centres.empty() || null.slots < 1 || null.max_attempts < 1) return false;
  if (harvests()) {
    const HarvestSettings& settings = harvest.settings;
    return null.population == Population::production && null.filter_on == FilterOn::series &&
           null.slots == 1 && settings.start_year >= 0 && fits(settings.horizon) &&
           fits(settings.start_year + settings.horizon) && settings.lag <= longest_lag &&
           !harvest.steepness.empty() && harvest.ages.size() != 1 && harvest.ages.size() <= most_ages;
  }
  return !pool.empty() && std::all_of(pool.begin(), pool.end(), fits) &&
         std::all_of(curve_grids.begin(), curve_grids.end(), is_as_long);
}

}  // namespace shoal::kernels
