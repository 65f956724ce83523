#pragma once

#include <map>
#include <optional>

#include "host/command/command.hpp"
#include "host/engine/cluster/cluster.hpp"
#include "shoal/execution.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// What a command line asks for.
struct Options {
  std::vector<std::string> data;
  std::map<std::string, std::string> texts;  ///< of the command's own arguments and options, by name
  ReadOptions read;

  std::string preset;
  std::vector<std::string> configs;
  std::vector<std::string> assignments;
  std::map<std::string, std::vector<std::string>> named;  ///< the flags that stand for settings, by flag
  std::map<std::string, std::vector<std::string>>
      unused;  ///< shared options that this command has no use for

  Execution execution;
  std::string instruction_set;

  std::string out;
  bool json = false;
  bool quiet = false;
  bool overwrite = false;
  std::optional<double> figure_width_mm;

  std::string shard;
  MpiChoice mpi = MpiChoice::guess;
  bool resume = false;
  static constexpr double usual_checkpoint_seconds = 60;
  double checkpoint_seconds = usual_checkpoint_seconds;
  bool dry_run = false;
  double bench_seconds = 1;

  std::string command_line;

  /// Empty if it was not given.
  [[nodiscard]] std::string text(const std::string& name) const {
    return texts.contains(name) ? texts.at(name) : "";
  }
};

struct Parsed {
  const Command* command = nullptr;  ///< null if there is nothing to run, as after --help
  int status = 0;
  Options options;
};

Parsed parse_command_line(int argc, const char* const* argv);

/// The whole program. Returns its exit status.
int run_program(int argc, const char* const* argv);

}  // namespace shoal
