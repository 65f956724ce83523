#pragma once

#include "host/settings/schema.hpp"

namespace shoal {

/// An unknown key is an error that suggests the nearest. `origin` says where it was written.
const KnownSetting& find_setting(std::string_view key, const std::string& origin);

/// What the setting allows, as in "a number above 0 and at most 1".
std::string expectation(const Setting& setting, const SettingForm& form);

/// The value in its stored form, or an error that says what is allowed.
Value checked_value(const Setting& setting, const SettingForm& form, const Value& value,
                    const std::string& origin);
Value checked_value(std::string_view key, const Value& value, const std::string& origin);

}  // namespace shoal
