#pragma once

#include "host/command/command.hpp"

namespace shoal {

/// What a command line asks for.
struct Parsed {
  const Command* command = nullptr;  ///< null if there is nothing to run, as after --help
  int status = 0;
  Arguments arguments;                 ///< only those that the parser stores itself
  std::map<std::string, Names> words;  ///< the values of the other options as they were typed, by option

  /// All the arguments. Throws InputError if a word is not valid for its option.
  [[nodiscard]] Arguments all_arguments() const;
  /// A warning for each option that is known, before the work starts, to have no effect.
  [[nodiscard]] Names unused_options() const;
};

Parsed parse_command_line(int argc, const char* const* argv);

/// The whole program. Returns its exit status.
int run_program(int argc, const char* const* argv);

}  // namespace shoal
