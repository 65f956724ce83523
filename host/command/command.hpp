// The commands, which the program, R and Python all offer.
#pragma once

#include "host/core/text.hpp"

namespace shoal {

class Call;
struct Presentation;
struct StoredResult;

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
  int (*run)(Call&) = nullptr;  ///< gives the exit status; null for a command that is no analysis
  unsigned takes = 0;
  Names (*keys)() = [] { return Names(); };           ///< of the settings that it reads
  Names (*unstored_keys)() = [] { return Names(); };  ///< that it reads too, though its result omits them
  Presentation (*restore)(const StoredResult&) = nullptr;  ///< for `shoal report`
  std::vector<OwnOption> own{};
  std::vector<std::string> defaults{};  ///< assignments that come before the user's

  /// Whether it takes any of these families.
  [[nodiscard]] bool has(unsigned families) const { return (takes & families) != 0; }
};

const std::vector<Command>& commands();

/// For the name in a stored file. Throws InputError if there is none.
const Command& command_named(const std::string& name);

}  // namespace shoal
