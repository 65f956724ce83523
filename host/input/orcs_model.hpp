#pragma once

#include "shoal/orcs.hpp"

namespace shoal {

constexpr int orcs_model_format = 1;

/// Throws InputError if a tree points outside the classes, the predictors or the branches.
void check_trees(const OrcsModel& model);

}  // namespace shoal
