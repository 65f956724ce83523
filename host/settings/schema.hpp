// Every setting, gathered from the lists of the analyses' settings structs.
#pragma once

#include "shoal/settings.hpp"

namespace shoal {

struct KnownSetting {
  Setting setting;
  SettingForm form;
  Value usual;               ///< the default; of no kind if it has none
  const char* section = "";  ///< of `shoal settings`
};

const std::vector<KnownSetting>& known_settings();

}  // namespace shoal
