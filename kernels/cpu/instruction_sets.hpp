#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace shoal::kernels::cpu {

struct InstructionSet {
  std::string name;
  std::int64_t target = 0;  ///< Highway's bit for it
};

/// Those that this binary holds and this processor can run, best first.
std::vector<InstructionSet> instruction_sets();

/// The best for an empty name. Throws InputError if the processor has none of that name.
InstructionSet find_instruction_set(const std::string& name = "");

}  // namespace shoal::kernels::cpu
