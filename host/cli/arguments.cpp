#include "host/cli/arguments.hpp"

#include "host/settings/setting_checks.hpp"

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

Arguments arguments_of(const Command& command, const Options& options) {
  Arguments arguments{.data = {options.data.begin(), options.data.end()},
                      .read = options.read,
                      .configs = options.configs,
                      .execution = options.execution,
                      .instruction_set = options.instruction_set,
                      .dry_run = options.dry_run,
                      .bench_seconds = options.bench_seconds,
                      .as_typed = options.command_line};
  for (const auto& [name, text] : options.texts) {
    if (!text.empty()) arguments.own[name] = text;
  }
  for (const std::string& assignment : options.assignments) {
    const auto [key, value] = split_assignment(assignment, "--set");
    arguments.assignments.push_back({key, parse_toml_value(value, "--set"), "--set"});
  }
  if (!options.preset.empty()) arguments.assignments.push_back({"preset", options.preset, "--preset"});
  std::vector<OwnOption> flags = command.own;
  flags.push_back({"--seed", "", "seed"});
  for (const OwnOption& flag : flags) {
    const auto given = options.named.find(flag.name);
    if (given == options.named.end() || given->second.empty()) continue;
    arguments.named.push_back({flag.key, flag_value(flag, given->second), flag.name});
  }
  return arguments;
}

}  // namespace shoal
