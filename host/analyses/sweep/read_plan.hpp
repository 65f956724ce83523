#pragma once

#include "host/settings/toml.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// A sentence, without its full stop, that tells the user what can be given as a plan.
std::string plan_advice();

/// Builds a plan from parsed TOML. Entries outside [axes] and [ranges] are assigned to `config`.
SweepPlan plan_from(const std::vector<TomlEntry>& entries, const std::string& source, Config& config);

}  // namespace shoal
