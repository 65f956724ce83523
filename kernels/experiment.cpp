#include "kernels/experiment.hpp"

#include <algorithm>

namespace shoal::kernels {

bool Experiment::is_well_formed() const {
  const auto fits = [&](int length) { return length >= 2 && length <= null.years; };
  const auto is_as_long = [&](const auto& grid) { return grid.size() == curve_grids[0].size(); };
  if (centres.empty() || null.slots < 1 || null.max_attempts < 1) return false;
  if (!rules.empty()) {
    return null.population == Population::production && null.filter_on == FilterOn::series &&
           harvest.start_year >= 0 && fits(harvest.horizon) && fits(harvest.start_year + harvest.horizon);
  }
  return !pool.empty() && std::all_of(pool.begin(), pool.end(), fits) &&
         std::all_of(curve_grids.begin(), curve_grids.end(), is_as_long);
}

}  // namespace shoal::kernels
