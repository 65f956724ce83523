// Gathers the commands and the settings of every subject, for the shared code that may name none of them.
#include <set>

#include "host/command/command.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal {

#define SHOAL_SUBJECT(name) std::vector<Command> name##_commands();
#include "host/analyses/subjects.def"
#undef SHOAL_SUBJECT

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> gathered;
    const auto add = [&](std::vector<Command> more) {
      std::move(more.begin(), more.end(), std::back_inserter(gathered));
    };
#define SHOAL_SUBJECT(name) add(name##_commands());
#include "host/analyses/subjects.def"
#undef SHOAL_SUBJECT
    add(utility_commands());
    return gathered;
  }();
  return all;
}

std::vector<CommandGroup> command_groups() {
  return {{"data-poor", "Catch-only and life-history methods",
           "shoal data-poor catch-msy examples/synthetic-catch.csv"}};
}

/// A setting that several commands read is listed with the first of them.
const std::vector<KnownSetting>& known_settings() {
  static const std::vector<KnownSetting> all = [] {
    std::vector<KnownSetting> known;
    std::set<std::string_view> keys;
    for (const Command& command : commands()) {
      if (command.list_settings == nullptr) continue;
      command.list_settings([&](const SettingList& list) {
        for (const SettingList::Bound& bound : list.all()) {
          if (!keys.insert(bound.setting.key).second) continue;
          const Value usual = bound.member.value();
          known.push_back(
              {bound.setting, bound.form,
               usual.is_none() ? usual : checked_value(bound.setting, bound.form, usual, command.name),
               command.section.empty() ? command.name : command.section});
        }
      });
    }
    return known;
  }();
  return all;
}

}  // namespace shoal
