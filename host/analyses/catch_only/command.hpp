// The commands under `shoal data-poor`.
#pragma once

#include "host/command/command.hpp"

namespace shoal {

std::vector<Command> data_poor_commands();

}  // namespace shoal
