// The descriptor of a command: all that the shell, R and Python need to know in order to offer it.
#pragma once

#include "host/command/options.hpp"
#include "host/settings/config.hpp"
#include "host/store/manifest.hpp"
#include "host/store/stored_result.hpp"

namespace shoal {

class Call;
class Team;
struct AnyJob;
struct JobSpec;
struct TestData;

struct Command {
  std::string name;  ///< with its group, as in "data-poor orcs"
  std::string summary;
  std::string example;
  unsigned takes = 0;           ///< bits of Takes
  std::vector<Option> options;  ///< the options that only this command has
  Names defaults;               ///< assignments of settings, which come before the user's
  std::string section;          ///< the heading in `shoal settings`, which by default is the name

  // The files that its result may have. They are known before the work starts, and so is any clash.
  Names tables;   ///< NAME.csv
  Names figures;  ///< NAME.svg, or NAME-1.svg and so on if the figure takes several pages
  Names (*other_files)(const Record& settings) = nullptr;
  bool pipes_table = false;  ///< if its output is redirected, it prints its first table in place of the page

  int (*run)(Call&) = nullptr;  ///< returns the exit status

  // A command whose `run` is run_job_command has these. Only the first is required.
  AnyJob (*make_job)(const JobSpec&, const TestData&, const Team&) = nullptr;
  Value (*configure_job)(Call&) = nullptr;  ///< replaces Call::configure(), and returns any plan of the job
  /// Reads what the job takes in place of DATA, and records it in the call. It returns nothing to leave DATA.
  Value (*read_own_input)(Call&) = nullptr;
  /// Returns the result of any short run that decides what the job simulates. A checkpoint keeps it.
  Value (*run_pilot)(const JobSpec&, const TestData&, const Team&) = nullptr;

  Names (*unstored_keys)() = nullptr;  ///< settings that it reads, but that its result does not list
  Names (*read_keys)() = nullptr;      ///< the settings that it reads, if it has no Settings struct

  // command() fills in the rest from the types of the settings and the result.
  Presentation (*restore)(const StoredResult&) = nullptr;
  void (*list_settings)(const std::function<void(const SettingList&)>& take) = nullptr;
  void (*add_columns)(const Config&, ReadOptions&) = nullptr;

  /// The keys of the settings that it reads.
  [[nodiscard]] Names keys() const;
  /// Whether it takes any of these groups of options.
  [[nodiscard]] bool has(unsigned groups) const { return (takes & groups) != 0; }
  [[nodiscard]] FileNames files(const Record& settings) const;
};

template <class Settings, class OwnResult>
Command command(Command own) {
  if (own.restore == nullptr) own.restore = restored<OwnResult>;
  own.list_settings = [](const std::function<void(const SettingList&)>& take) {
    take(SettingList(Settings()));
  };
  if constexpr (requires { &Settings::add_columns; }) {
    own.add_columns = [](const Config& config, ReadOptions& read) {
      settings_from<Settings>(config).add_columns(read);
    };
  }
  return own;
}

struct CommandGroup {
  std::string name;
  std::string summary;
  std::string example;
};

// host/analyses/subjects.cpp defines these two.
const std::vector<Command>& commands();
std::vector<CommandGroup> command_groups();

/// The commands that work on the results or the settings of any analysis.
std::vector<Command> utility_commands();

/// Finds the command that a stored file names. Throws InputError if there is none.
const Command& command_named(const std::string& name);

/// The files that the command of a stored summary could have written.
FileNames possible_files(const SummaryDigest& summary);

}  // namespace shoal
