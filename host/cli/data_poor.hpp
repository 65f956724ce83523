// The commands under `shoal data-poor`.
#pragma once

#include "host/cli/options.hpp"

namespace shoal {

std::vector<Command> data_poor_commands();

}  // namespace shoal
