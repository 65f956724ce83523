#pragma once

#include <map>

#include "host/core/message.hpp"
#include "host/settings/toml.hpp"
#include "shoal/execution.hpp"
#include "shoal/table.hpp"

namespace shoal {

/// What a command was given, whatever the language that it was called from.
struct Arguments {
  std::vector<TableSource> data;
  ReadOptions read;
  Names folders;

  /// The values of the command's own options that stand for no setting, by their names in the shell.
  std::map<std::string, TableSource> own;
  std::vector<TomlEntry> own_toml;  ///< what a package gave in place of the path of an option of Form::toml

  // A later source of settings wins over an earlier one.
  Names configs;
  std::vector<TomlEntry> assignments;  ///< the settings from --set
  std::vector<TomlEntry> named;        ///< the settings from named options, such as --seed

  Execution execution;
  std::string instruction_set;
  bool dry_run = false;
  double seconds = 1;
  std::optional<double> figure_width_mm;
  std::string as_typed;

  // Only the shell sets the rest.
  static constexpr double usual_checkpoint_seconds = 60;
  std::string out;
  bool overwrite = false;
  bool json = false;
  bool quiet = false;
  std::string shard;
  bool mpi = false;
  bool no_mpi = false;
  bool resume = false;
  double checkpoint_seconds = usual_checkpoint_seconds;

  [[nodiscard]] bool has(const std::string& name) const { return own.contains(name); }

  /// The value of an option that is never a table, or an empty string if it was not given.
  [[nodiscard]] std::string text(const std::string& name) const {
    return has(name) ? std::get<std::string>(own.at(name)) : "";
  }
};

}  // namespace shoal
