#pragma once

#include "host/cli/options.hpp"
#include "host/command/arguments.hpp"

namespace shoal {

/// The part of a command line that says what to compute, with its words read as values. Throws InputError.
Arguments arguments_of(const Command& command, const Options& options);

}  // namespace shoal
