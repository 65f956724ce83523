#pragma once

#include "shoal/orcs.hpp"

namespace shoal {

/// Format 2 lets a tree have a third split.
constexpr int orcs_model_format = 2;

/// The oldest format that holds the model, so that earlier releases can read it if they could use it.
int format_of(const OrcsModel& model);

/// Throws InputError if a tree points outside the classes, the predictors or the branches.
void check_trees(const OrcsModel& model);

}  // namespace shoal
