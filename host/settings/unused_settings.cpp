#include "host/settings/unused_settings.hpp"

#include <algorithm>

#include "host/settings/config.hpp"

namespace shoal {

bool UnusedKeys::covers(std::string_view key) const {
  return std::any_of(keys.begin(), keys.end(), [&](const std::string& own) {
    return own.ends_with('.') ? key.starts_with(own) : key == own;
  });
}

void append(UnusedSettings& unused, const UnusedSettings& more) {
  unused.insert(unused.end(), more.begin(), more.end());
}

Record changed_settings(const Record& settings) {
  const Value& preset = settings["preset"];
  const Config usual = preset.is_text() ? Config(preset.text()) : Config();
  Record changed;
  for (const auto& [key, value] : settings) {
    if (value != value_of(usual, key)) changed.set(key, value);
  }
  return changed;
}

std::string unused_warning(const Names& keys, std::string_view why) {
  if (keys.size() == 1) return fmt::format("the setting {} has no effect {}", keys.front(), why);
  return fmt::format("the settings {} have no effect {}", joined(keys, ", "), why);
}

void warn_of_unused_keys(const UnusedSettings& unused, Names keys, Names& warnings) {
  for (const UnusedKeys& reason : unused) {
    const auto is_left = [&](const std::string& key) { return !reason.covers(key); };
    const auto covered = std::stable_partition(keys.begin(), keys.end(), is_left);
    if (covered != keys.end()) warnings.push_back(unused_warning({covered, keys.end()}, reason.why));
    keys.erase(covered, keys.end());
  }
}

}  // namespace shoal
