// The rules of a sweep's plan, and the points that it expands to. Each function may throw InputError.
#pragma once

#include "host/settings/toml.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

void add_axis(SweepPlan& plan, const TomlEntry& entry);
void add_range(SweepPlan& plan, const TomlEntry& entry);
void require_axes(const SweepPlan& plan, const std::string& source);

/// Checks a plan that was built in memory by the same rules as a plan that was read from a file.
void check_plan(const SweepPlan& plan);

/// Each point's values of the axes: the full grid, times a Latin hypercube over any ranges.
std::vector<Record> plan_points(const SweepPlan& plan, const SweepSettings& settings);

}  // namespace shoal
