// What the library needs of a Config beyond its public face.
#pragma once

#include "host/core/values.hpp"
#include "shoal/settings.hpp"

namespace shoal {

/// Of no kind for a setting that has no value.
const Value& value_of(const Config& config, std::string_view key);

/// `origin` says where the value was written, for the error.
void assign(Config& config, const std::string& key, const Value& value, const std::string& origin);

Names keys_of(const SettingList& list);

template <class Settings>
Names keys_of() {
  return keys_of(SettingList(Settings()));
}

/// Of every setting.
Names all_keys();

/// The values of these settings, by key.
Record values_of(const Config& config, const Names& keys);

/// Whether each preset's own file gives the setting.
bool is_in_presets(std::string_view key);

/// What rebuilds the config: those values less the ones that come from the preset's own file, which must
/// still follow the preset when a sweep changes it.
Record given_values(const Config& config, const Names& keys);

/// From values by key. Those of no kind are passed over.
Config config_from(const Record& values, const std::string& origin);

InputError no_value(std::string_view key);

/// The value of a setting that has no default.
template <class Type>
const Type& required(const std::optional<Type>& setting, std::string_view key) {
  if (!setting) throw no_value(key);
  return *setting;
}

}  // namespace shoal
