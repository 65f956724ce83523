// Options that the rest of a command line leaves nothing to do.
#pragma once

#include "host/cli/options.hpp"

namespace shoal {

/// A warning for each that can be told before the work starts.
Names unused_options(const Command& command, const Options& options);

}  // namespace shoal
