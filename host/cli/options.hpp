#pragma once

#include <map>
#include <optional>

#include "host/core/text.hpp"
#include "host/engine/cluster/cluster.hpp"
#include "shoal/execution.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

class Session;
struct Presentation;
struct StoredResult;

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

/// The families of options that a command takes, as bits. Every command that has a result takes those of
/// output.
struct Takes {
  enum : unsigned {
    data = 1U << 0U,           ///< one or more files of series
    optional_data = 1U << 1U,  ///< or none
    table = 1U << 2U,          ///< one table, so only the options of how a file is saved
    settings = 1U << 3U,
    threads = 1U << 4U,
    backend = 1U << 5U,
    long_work = 1U << 6U,
    dry_run = 1U << 7U,
    timing = 1U << 8U,
    folders = 1U << 9U,
    no_result = 1U << 10U,
    lengths = 1U << 11U,  ///< --column, for a table of them
    fish = 1U << 12U,     ///< likewise
  };
};

/// An option or an argument of one command. With a `key` it stands for that setting, and without `help` it is
/// then hidden.
struct OwnOption {
  std::string name;
  std::string help;
  std::string key{};
};

struct Command {
  std::string name;  ///< with its group, as in "data-poor orcs"
  std::string description;
  std::string example;
  int (*run)(Session&) = nullptr;
  unsigned takes = 0;
  Names (*keys)() = [] { return Names(); };           ///< of the settings that it reads
  Names (*unstored_keys)() = [] { return Names(); };  ///< that it reads too, though its result omits them
  Presentation (*restore)(const StoredResult&) = nullptr;  ///< for `shoal report`
  std::vector<OwnOption> own{};
  std::vector<std::string> defaults{};  ///< assignments that come before the user's
};

const std::vector<Command>& commands();

/// For the name in a stored file. Throws InputError if there is none.
const Command& command_named(const std::string& name);

struct Parsed {
  const Command* command = nullptr;  ///< null if there is nothing to run, as after --help
  int status = 0;
  Options options;
};

Parsed parse_command_line(int argc, const char* const* argv);

/// The whole program. Returns its exit status.
int run_program(int argc, const char* const* argv);

}  // namespace shoal
