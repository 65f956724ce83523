// Settings as TOML.
#pragma once

#include "host/report/presentation.hpp"

namespace shoal {

/// Settings by key, as a file that --config reads.
std::string settings_toml(const Record& settings);

/// The settings of a result, as such a file or, for a sweep, as a plan.
std::string repeat_toml(const Presentation& presentation);

/// Every setting, with its meaning, its range and its value. As a config it leaves the preset free.
std::string settings_listing(const Config& config = Config());

}  // namespace shoal
