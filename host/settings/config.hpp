// Operations on a Config that are not part of the public API.
#pragma once

#include "host/core/values.hpp"
#include "shoal/settings.hpp"

namespace shoal {

/// Returns an empty Value for a setting that has no value.
const Value& value_of(const Config& config, std::string_view key);

/// `origin` says where the value was written, for the error.
void assign(Config& config, const std::string& key, const Value& value, const std::string& origin);

Names keys_of(const SettingList& list);

template <class Settings>
Names keys_of() {
  return keys_of(SettingList(Settings()));
}

/// The key of every setting.
Names all_keys();

/// The values of these settings, by key.
Record values_of(const Config& config, const Names& keys);

/// Whether each preset's own file gives the setting.
bool is_in_presets(std::string_view key);

/// The values from which config_from() rebuilds the config. It omits those that come from the preset's file,
/// because they must change when a sweep changes the preset.
Record given_values(const Config& config, const Names& keys);

/// Builds a config from values by key, skipping empty values.
Config config_from(const Record& values, const std::string& origin);

InputError no_value(std::string_view key);

/// The value of a setting that has no default.
template <class Type>
const Type& required(const std::optional<Type>& setting, std::string_view key) {
  if (!setting) throw no_value(key);
  return *setting;
}

}  // namespace shoal
