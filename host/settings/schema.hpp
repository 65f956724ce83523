// Every setting, gathered from the lists of the analyses' settings structs.
#pragma once

#include "host/core/message.hpp"
#include "shoal/settings.hpp"

namespace shoal {

struct KnownSetting {
  Setting setting;
  SettingForm form;
  Value usual;          ///< the default; of no kind if it has none
  std::string section;  ///< of `shoal settings`
};

// The analyses define these two functions.

const std::vector<KnownSetting>& known_settings();

/// The keys of the method that a preset names. A result that changes one is no longer that preset's.
const Names& preset_keys();

}  // namespace shoal
