// What must hold of every command's descriptor, including one that is added later.
#include "host/command/command.hpp"

#include <set>

#include "host/settings/setting_checks.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Descriptors, HaveWhatTheShellAndThePackagesNeed) {
  std::set<std::string> functions;
  for (const Command& command : commands()) {
    EXPECT_TRUE(functions.insert(command.name.substr(command.name.find(' ') + 1)).second) << command.name;
    EXPECT_NE(command.run, nullptr) << command.name;
    EXPECT_THAT(command.example, ::testing::StartsWith("shoal " + command.name));
    EXPECT_EQ(command.has(Takes::job), command.make_job != nullptr) << command.name;
  }
}

TEST(Descriptors, NameEachOptionOnceAndOnlyForSettingsThatTheCommandReads) {
  for (const Command& command : commands()) {
    std::set<std::string> arguments;
    const Names unstored = command.unstored_keys != nullptr ? command.unstored_keys() : Names();
    for (const Option& option : options_of(command)) {
      EXPECT_TRUE(arguments.insert(option.argument).second) << command.name << " " << option.name;
      if (option.key.empty() || option.help.empty()) continue;
      EXPECT_TRUE(is_among(command.keys(), option.key) || is_among(unstored, option.key))
          << command.name << " " << option.name;
    }
  }
}

TEST(Descriptors, ASettingHasOneDefaultUnlessTheCommandNamesAnother) {
  for (const Command& command : commands()) {
    if (command.list_settings == nullptr) continue;
    command.list_settings([&](const SettingList& list) {
      for (const auto& [key, value] : list.values()) {
        if (is_among(command.defaults, key + "=" + plainly_written(value))) continue;
        EXPECT_EQ(value, find_setting(key, "").usual) << command.name << " " << key;
      }
    });
  }
}

}  // namespace
}  // namespace shoal::test
