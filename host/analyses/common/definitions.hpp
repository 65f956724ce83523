#pragma once

#include "kernels/experiment.hpp"
#include "shoal/definitions.hpp"

namespace shoal {

/// From a name such as "process70" or "logz". Only "minimum" has no level of its own, and takes `threshold`.
kernels::Definition parse_definition(const std::string& name, const DefinitionSettings& settings,
                                     double threshold = setting::default_threshold);

}  // namespace shoal
