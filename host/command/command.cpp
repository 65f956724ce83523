#include "host/command/command.hpp"

#include "host/report/document.hpp"

namespace shoal {

Names Command::keys() const {
  Names all = read_keys != nullptr ? read_keys() : Names();
  if (list_settings != nullptr) list_settings([&](const SettingList& list) { all = keys_of(list); });
  return all;
}

FileNames Command::files(const Record& settings) const {
  Names names = other_files != nullptr ? other_files(settings) : Names();
  for (const std::string& table : tables) names.push_back(table + ".csv");
  for (const std::string& figure : figures) names.push_back(figure + ".svg");
  return FileNames(std::move(names));
}

const Command& command_named(const std::string& name) {
  if (const Command* command = find_row(commands(), &Command::name, name)) return *command;
  throw input_error("this shoal has no command \"{}\"", name);
}

FileNames possible_files(const SummaryDigest& summary) {
  const Value& config = summary.heading["config"];
  for (const Command& command : commands()) {
    if (summary.heading["command"] == command.name && command.restore != nullptr && config.is_record())
      return command.files(flat_settings(config.record()));
  }
  return {};
}

}  // namespace shoal
