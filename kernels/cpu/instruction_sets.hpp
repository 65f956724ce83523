#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace shoal::kernels::cpu {

struct InstructionSet {
  std::string name;
  std::int64_t target = 0;  ///< Highway's bit for it
};

/// Lists the instruction sets that this binary was built for and this processor can run, best first.
std::vector<InstructionSet> instruction_sets();

/// Returns the best set if `name` is empty. Throws InputError if the processor has none of that name.
InstructionSet find_instruction_set(const std::string& name = "");

}  // namespace shoal::kernels::cpu
