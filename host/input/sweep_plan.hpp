#pragma once

#include "shoal/sweep.hpp"

namespace shoal {

/// Holds a plan that a caller filled in to the rules of a file. Throws InputError.
void check_plan(const SweepPlan& plan);

}  // namespace shoal
