#pragma once

#include "shoal/mprm_model.hpp"

namespace shoal {

constexpr int mprm_model_format = 1;

/// Throws InputError if a regression lacks a number.
void check_regressions(const MprmModel& model);

}  // namespace shoal
