#include "host/settings/config.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal {

void SettingList::add(const Bound& bound) { bound_.push_back(bound); }

void SettingList::drop(std::string_view key) {
  std::erase_if(bound_, [&](const Bound& bound) { return bound.setting.key == key; });
}

Record SettingList::values() const {
  const std::string origin = "the settings";
  Record values;
  for (const Bound& bound : bound_) {
    const Value value = bound.member.value();
    values.entries.push_back(
        {bound.setting.key,
         value.is_none() ? value : checked_value(bound.setting, bound.form, value, origin)});
  }
  return values;
}

void SettingList::read(const Config& config) const {
  for (const Bound& bound : bound_) bound.member.read(value_of(config, bound.setting.key));
}

Names keys_of(const SettingList& list) {
  Names keys;
  for (const SettingList::Bound& bound : list.all()) keys.emplace_back(bound.setting.key);
  return keys;
}

}  // namespace shoal
