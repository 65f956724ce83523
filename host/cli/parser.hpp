#pragma once

#include "host/command/command.hpp"

namespace shoal {

/// What a command line asks for.
struct Parsed {
  const Command* command = nullptr;  ///< null if there is nothing to run, as after --help
  int status = 0;
  Arguments arguments;                 ///< the arguments that the parser stores directly
  std::map<std::string, Names> words;  ///< the values of the other options as they were typed, by option

  /// Adds `words` to `arguments`. Throws InputError if a word is not valid for its option.
  [[nodiscard]] Arguments all_arguments() const;
  /// A warning for each option that is known, before the work starts, to have no effect.
  [[nodiscard]] Names unused_options() const;
};

Parsed parse_command_line(int argc, const char* const* argv);

/// Runs the whole program, and returns its exit status.
int run_program(int argc, const char* const* argv);

}  // namespace shoal
