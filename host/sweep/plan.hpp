#pragma once

#include "host/config/config.hpp"

namespace shoal {

constexpr std::size_t max_sweep_points = 100'000;

/// Applies a plan file's ordinary settings to `config`, and returns its `axes` and `ranges`, each by dotted
/// key. The name of a plan that ships with shoal, such as "choices", works too.
Json read_plan(const std::string& path, Config& config);

/// The plan's tables as TOML.
std::string plan_toml(const Json& plan);

/// Each point's values of the axes: the full grid, times a Latin hypercube over any ranges.
std::vector<Json> plan_points(const Json& plan, const Config& config);

}  // namespace shoal
