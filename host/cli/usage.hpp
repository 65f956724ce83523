// What to say of a command line that cannot be parsed.
#pragma once

#include "host/core/message.hpp"

namespace shoal {

/// " Did you mean "run"?", or nothing if no choice is near enough to be a slip.
std::string suggestion(const std::string& word, const Names& choices);

/// The first of the words that looks like an option and is not among `known`; empty if there is none.
std::string unknown_option(const Names& words, const Names& known);

/// The words, with `help COMMAND` turned into `COMMAND --help`.
Names with_help_as_option(Names words);

}  // namespace shoal
