#pragma once

#include "host/settings/toml.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// Holds a plan that a caller filled in to the rules of a file. Throws InputError.
void check_plan(const SweepPlan& plan);

/// What a sweep takes for a plan, as a sentence without its full stop.
std::string plan_advice();

/// As read_plan(), from what the file would hold.
SweepPlan plan_from(const std::vector<TomlEntry>& entries, const std::string& source, Config& config);

}  // namespace shoal
