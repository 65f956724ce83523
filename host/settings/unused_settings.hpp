// Warnings for settings that were changed but have no effect, given the other settings and the input.
#pragma once

#include "host/core/message.hpp"
#include "shoal/settings.hpp"

namespace shoal {

/// Settings that an analysis will not read.
struct UnusedKeys {
  Names keys;       ///< a key that ends in a dot is a prefix, and covers every key that begins with it
  std::string why;  ///< the words that follow "has no effect" in the warning

  [[nodiscard]] bool covers(std::string_view key) const;
};

using UnusedSettings = std::vector<UnusedKeys>;

void append(UnusedSettings& unused, const UnusedSettings& more);

/// The settings that differ from those of their preset, or from the defaults if they have none.
Record changed_settings(const Record& settings);

template <class Settings>
Names changed_keys(const Settings& settings) {
  return changed_settings(SettingList(settings).values()).names();
}

/// Returns "the setting KEY has no effect WHY", or its plural.
std::string unused_warning(const Names& keys, std::string_view why);

/// Adds warnings for the unused settings among `keys`. A key is listed under its first reason only.
void warn_of_unused_keys(const UnusedSettings& unused, Names keys, Names& warnings);

template <class OwnResult>
void warn_of_unused(const UnusedSettings& unused, OwnResult& result) {
  warn_of_unused_keys(unused, changed_keys(result.settings), result.warnings);
}

}  // namespace shoal
