#pragma once

#include "tests/ptx/kernel.hpp"

namespace shoal::test::ptx {

/// An opcode cut at its dots, such as {"mul", "wide", "s32"}.
using Opcode = std::vector<std::string_view>;

/// Null if it is not known. Approximate and flushing forms are left unknown on purpose: their bits may differ
/// from one GPU to another.
Arithmetic find_arithmetic(const Opcode& opcode);

}  // namespace shoal::test::ptx
