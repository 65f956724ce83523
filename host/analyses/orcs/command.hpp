#pragma once

#include "host/command/call.hpp"
#include "shoal/orcs.hpp"

namespace shoal {

constexpr const char* orcs_model_help = "A model.json from `train`; default: the one that ships";

/// Reads the table of --attributes and the model that `model_option` names. It is empty without that table.
OrcsInput optional_attributes(Call& call, const char* model_option);

}  // namespace shoal
