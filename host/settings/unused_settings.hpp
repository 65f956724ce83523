// A setting that was changed, but that the other settings or the input leave nothing to do, gets a warning.
#pragma once

#include "host/core/message.hpp"
#include "shoal/settings.hpp"

namespace shoal {

/// Settings that an analysis will not read.
struct UnusedKeys {
  Names keys;       ///< one that ends in a dot stands for all that begin so
  std::string why;  ///< follows "has no effect"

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

/// "the setting a has no effect WHY".
std::string unused_warning(const Names& keys, std::string_view why);

/// Of those of `keys` that are unused, each for the first reason that covers it.
void warn_of_unused_keys(const UnusedSettings& unused, Names keys, Names& warnings);

template <class OwnResult>
void warn_of_unused(const UnusedSettings& unused, OwnResult& result) {
  warn_of_unused_keys(unused, changed_keys(result.settings), result.warnings);
}

}  // namespace shoal
