#pragma once

#include "host/core/parallel.hpp"
#include "kernels/cpu/instruction_sets.hpp"
#include "shoal/catch_msy.hpp"

namespace shoal {

/// Adds a stock that has no catch_series_problem() to the result, or returns why it has none.
std::string add_catch_msy(const Stock& stock, const kernels::cpu::InstructionSet& set, const Team& team,
                          CatchMsyResult& result);

}  // namespace shoal
