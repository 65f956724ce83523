#pragma once

#include "shoal/sweep.hpp"

namespace shoal {

/// Holds a plan that a caller filled in to the rules of a file. Throws InputError.
void check_plan(const SweepPlan& plan);

/// What a sweep takes for a plan, as a sentence without its full stop.
std::string plan_advice();

}  // namespace shoal
