#pragma once

#include <memory>

#include "kernels/cpu/instruction_sets.hpp"
#include "kernels/engine.hpp"

namespace shoal::kernels::cpu {

/// Floats, one series per SIMD lane.
std::unique_ptr<Engine> make_engine(const InstructionSet& set = find_instruction_set());

/// Instruction sets that fuse multiply and add all give the same bits, as do those that do not.
bool fuses_multiply_add(const InstructionSet& set);

}  // namespace shoal::kernels::cpu
