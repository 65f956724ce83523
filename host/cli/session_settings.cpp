// How a command's settings are gathered from its presets, files and flags, and which of them it will not
// read.
#include "host/analyses/common/idle_settings.hpp"
#include "host/cli/session.hpp"
#include "host/input/config.hpp"
#include "host/input/setting_checks.hpp"
#include "host/input/toml.hpp"

namespace shoal {
namespace {

/// What a flag that stands for a setting was given, each time that it was.
Value flag_value(const OwnOption& flag, const Names& given) {
  const SettingType type = find_setting(flag.key, flag.name).form.type;
  if (type == SettingType::texts) return Field(given).value();
  if (type == SettingType::text) return clean_text(given.back());
  if (type == SettingType::numbers && !given.back().starts_with('['))
    return parse_toml_value("[" + joined(given, ",") + "]", flag.name);
  return parse_toml_value(given.back(), flag.name);
}

}  // namespace

void Session::configure(const std::function<void(Config&)>& before_files) {
  for (const std::string& assignment : command.defaults) config.set(assignment);
  Config from_files;
  if (before_files) {
    before_files(config);
    from_files = config;
  }
  for (const std::string& path : options.configs) {
    for (const TomlEntry& entry : read_toml(path)) {
      assign(config, entry.key, entry.value, entry.origin);
      assign(from_files, entry.key, entry.value, entry.origin);
    }
  }
  for (const std::string& assignment : options.assignments) {
    config.set(assignment);
    const std::string key = split_assignment(assignment, "--set").first;
    typed_keys.push_back(key);
  }
  if (!options.preset.empty()) {
    assign(config, "preset", options.preset, "--preset");
    typed_keys.emplace_back("preset");
  }
  std::vector<OwnOption> flags = command.own;
  flags.push_back({"--seed", "", "seed"});
  for (const OwnOption& flag : flags) {
    const auto given = options.named.find(flag.name);
    if (given == options.named.end() || given->second.empty()) continue;
    assign(config, flag.key, flag_value(flag, given->second), flag.name);
    typed_keys.push_back(flag.key);
  }
  warn_of_unread(from_files);
  warn_of_overridden_preset(from_files);
}

void Session::warn_of_unread(const Config& from_files) const {
  // A file may serve several commands, so only what it changes is worth a word.
  Names keys = changed_settings(values_of(from_files, all_keys())).names();
  if (from_files.text("preset") != Config().text("preset")) keys.emplace_back("preset");
  for (const std::string& key : typed_keys) {
    if (!is_among(keys, key)) keys.push_back(key);
  }
  Names read = command.keys();
  for (std::string& key : command.unstored_keys()) read.push_back(std::move(key));
  std::erase_if(keys, [&](const std::string& key) { return is_among(read, key); });
  if (!keys.empty()) warn(idle_warning(keys, fmt::format("on `shoal {}`", command.name)));
}

void Session::warn_of_overridden_preset(const Config& from_files) const {
  if (!is_among(typed_keys, "preset") || !is_among(command.keys(), "preset")) return;
  Names keys = changed_settings(values_of(config, command.keys())).names();
  std::erase_if(keys, [&](const std::string& key) {
    return !is_in_presets(key) || !from_files.is_given(key) || is_among(typed_keys, key);
  });
  if (keys.empty()) return;
  warn(fmt::format("{} overrides the preset {} in {}. Remove what should follow the preset",
                   options.configs.empty() ? "the plan" : listing(options.configs), config.text("preset"),
                   joined(keys, ", ")));
}

}  // namespace shoal
