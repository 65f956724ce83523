// Settings as TOML.
#pragma once

#include "host/output/presentation.hpp"

namespace shoal {

/// Settings by key, as a file that --config reads.
std::string settings_toml(const Record& settings);

/// The settings of a result, as such a file or, for a sweep, as a plan.
std::string repeat_toml(const Presentation& presentation);

/// Every setting, with its default and its meaning. Those that the presets give come last.
std::string settings_listing();

}  // namespace shoal
