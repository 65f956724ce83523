// What the program needs of a Config beyond its public face.
#pragma once

#include "host/config/schema.hpp"
#include "kernels/experiment.hpp"
#include "shoal/config.hpp"

namespace shoal {

/// Null for a setting that has no value.
const Json& value_of(const Config& config, const std::string& key);

/// `origin` says where the value was written, for the error.
void assign(Config& config, const std::string& key, const Json& value, const std::string& origin);

/// Whether the value was given, and is not just the preset's.
bool is_changed(const Config& config, const std::string& key);

/// The settings of these scopes, by dotted key.
Json flat_settings(const Config& config, unsigned scope);

/// The same as nested objects, as results show them.
Json nested_settings(const Config& config, unsigned scope);

/// What rebuilds the config: the flat settings less those that come from the preset's own file, which must
/// still follow the preset when a sweep changes it.
Json given_settings(const Config& config, unsigned scope);

/// From flat settings. Null values are passed over.
Config config_from(const Json& flat, const std::string& origin);

/// Flat settings as a file that --config reads.
std::string settings_toml(const Json& flat);

/// For settings whose range is known to fit an int.
inline int small_integer(const Config& config, const std::string& key) {
  return static_cast<int>(config.integer(key));
}

inline Interval interval(const Config& config, const std::string& key) {
  const std::vector<double> ends = config.numbers(key);
  return {ends[0], ends[1]};
}

}  // namespace shoal
