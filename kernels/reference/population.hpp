#pragma once

#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels::reference {

struct Trajectory {
  std::vector<double> levels;      ///< biomass, or its logarithm
  bool is_logarithmic = false;     ///< for a model whose biomass can pass the range of a double
  std::vector<double> production;  ///< only in a model that can be harvested
};

/// The unfished population that this noise, of mean 0 and standard deviation 1, drives.
Trajectory run_population(const NullSettings& null, const KernelCentre& drawn,
                          const std::vector<double>& noise);

/// Biomass in the last `length` years, divided by its mean.
std::vector<double> last_years(const Trajectory& trajectory, int length);

}  // namespace shoal::kernels::reference
