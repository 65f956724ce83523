#pragma once

#include "shoal/sweep.hpp"

namespace shoal {

constexpr std::size_t max_sweep_points = 100'000;

/// Each point's values of the axes: the full grid, times a Latin hypercube over any ranges.
std::vector<Record> plan_points(const SweepPlan& plan, const SweepSettings& settings);

}  // namespace shoal
