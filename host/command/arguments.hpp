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

  /// The command's own arguments and options that stand for no setting, by their names in the table of
  /// commands.
  std::map<std::string, TableSource> own;
  std::vector<TomlEntry> plan;  ///< of a sweep, in place of the file PLAN

  /// Later wins: the files, the assignments (of which the preset is the last), and the named options.
  Names configs;
  std::vector<TomlEntry> assignments;
  std::vector<TomlEntry> named;

  Execution execution;
  std::string instruction_set;
  bool dry_run = false;
  double bench_seconds = 1;

  std::string as_typed;

  [[nodiscard]] bool has(const std::string& name) const { return own.contains(name); }

  /// Of an argument that is never a table. Empty if it was not given.
  [[nodiscard]] std::string text(const std::string& name) const {
    return has(name) ? std::get<std::string>(own.at(name)) : "";
  }
};

}  // namespace shoal
