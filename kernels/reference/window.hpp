// The statistics of simulated windows, in double precision.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/series/scores.hpp"

namespace shoal::kernels::reference {

/// Measures a window, which must have mean 1 and no missing year.
Measures measure_window(std::span<const double> window, const PeriodogramSettings& settings);

/// The scores of one replicate. Peaks are taken over the last `tail` years.
Scores score_windows(const std::vector<std::vector<double>>& windows, const Scoring& scoring, int tail);

}  // namespace shoal::kernels::reference
