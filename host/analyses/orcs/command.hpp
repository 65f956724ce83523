#pragma once

#include "host/command/call.hpp"
#include "shoal/orcs.hpp"

namespace shoal {

inline Option orcs_model_option(std::string name) {
  return {std::move(name),
          fmt::format("A model.json from {}; default: the one that ships", command_line("data-poor train"))};
}

/// Reads the table of --attributes and the model that `model_option` names. It is empty without that table.
OrcsInput optional_attributes(Call& call, const char* model_option);

}  // namespace shoal
