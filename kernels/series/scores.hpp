// What is counted of a set of series, real or simulated.
#pragma once

#include <array>
#include <span>

#include "kernels/experiment.hpp"

namespace shoal::kernels {

using Measures = std::array<double, Measure::count>;
using Scores = std::array<double, Score::count>;

/// Years from the minimum until biomass is next at `level` or above; NaN if it never is.
double years_to_recover(std::span<const double> biomass, double level);

/// Adds a collapsed series to the sums.
void add_collapse(Scores& scores, double minimum, double recovery);

}  // namespace shoal::kernels
