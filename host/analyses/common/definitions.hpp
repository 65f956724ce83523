#pragma once

#include "kernels/experiment.hpp"
#include "shoal/definitions.hpp"

namespace shoal {

/// Parses a collapse definition such as "process70" or "logz". Only "minimum" uses `threshold`.
kernels::Definition parse_definition(const std::string& name, const DefinitionSettings& settings,
                                     double threshold = setting::default_threshold);

}  // namespace shoal
