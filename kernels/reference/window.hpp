// The statistics of windows, real or simulated, in double precision.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels::reference {

using Measures = std::array<double, Measure::count>;
using Scores = std::array<double, Score::count>;

/// Years from the minimum until biomass is next at `level` or above; NaN if it never is.
double recovery_years(std::span<const double> biomass, double level);

/// Of a window with mean 1 and no missing year.
Measures measure_window(std::span<const double> window, const PeriodogramSettings& settings);

/// Adds a collapsed window to the sums.
void add_collapse(Scores& scores, double minimum, double recovery);

/// The scores of one replicate. Peaks are taken over the last `tail` years.
Scores score_windows(const std::vector<std::vector<double>>& windows, const Scoring& scoring, int tail);

}  // namespace shoal::kernels::reference
