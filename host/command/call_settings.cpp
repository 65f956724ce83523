// Gathers a command's settings from its presets, files and options, and warns of those that it ignores.
#include "host/command/call.hpp"
#include "host/settings/unused_settings.hpp"

namespace shoal {

void Call::configure(const std::function<void(Config&)>& before_files) {
  for (const std::string& assignment : command.defaults) config.set(assignment);
  Config from_files;
  if (before_files) {
    before_files(config);
    from_files = config;
  }
  for (const std::string& path : arguments.configs) {
    for (const TomlEntry& entry : read_toml(path)) {
      assign(config, entry.key, entry.value, entry.origin);
      assign(from_files, entry.key, entry.value, entry.origin);
    }
  }
  for (const std::vector<TomlEntry>* entries : {&arguments.assignments, &arguments.named}) {
    for (const TomlEntry& entry : *entries) {
      assign(config, entry.key, entry.value, entry.origin);
      typed_keys.push_back(entry.key);
    }
  }
  warn_of_unread(from_files);
  warn_of_overridden_preset(from_files);
}

void Call::warn_of_unread(const Config& from_files) const {
  // A file may serve several commands, so it gets a warning only for the values that it changes.
  Names keys = changed_settings(values_of(from_files, all_keys())).names();
  if (from_files.text("preset") != Config().text("preset")) keys.emplace_back("preset");
  for (const std::string& key : typed_keys) {
    if (!is_among(keys, key)) keys.push_back(key);
  }
  Names read = command.keys();
  if (command.unstored_keys != nullptr) {
    for (std::string& key : command.unstored_keys()) read.push_back(std::move(key));
  }
  std::erase_if(keys, [&](const std::string& key) { return is_among(read, key); });
  if (!keys.empty()) warn(unused_warning(keys, "on " + command_line(command.name)));
}

void Call::warn_of_overridden_preset(const Config& from_files) const {
  if (!is_among(typed_keys, "preset") || !is_among(command.keys(), "preset")) return;
  Names keys = changed_settings(values_of(config, command.keys())).names();
  std::erase_if(keys, [&](const std::string& key) {
    return !is_in_presets(key) || !from_files.is_given(key) || is_among(typed_keys, key);
  });
  if (keys.empty()) return;
  warn(fmt::format("{} overrides the preset {} in {}. Remove what should follow the preset",
                   arguments.configs.empty() ? "the plan" : listing(arguments.configs), config.text("preset"),
                   joined(keys, ", ")));
}

}  // namespace shoal
