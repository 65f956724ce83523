// Writes settings as TOML.
#pragma once

#include "host/report/presentation.hpp"

namespace shoal {

/// Writes settings, given by dotted key, as a file that --config reads.
std::string settings_toml(const Record& settings);

/// Writes the settings.toml of a result, which is a config file or, for a sweep, a plan.
std::string repeat_toml(const Presentation& presentation);

/// Lists every setting with its meaning, range and value. Values that follow the preset are commented out.
std::string settings_listing(const Config& config = Config());

}  // namespace shoal
