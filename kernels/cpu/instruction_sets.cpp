#include "kernels/cpu/instruction_sets.hpp"

#include "kernels/cpu/highway.hpp"
#include "shoal/error.hpp"

namespace shoal::kernels::cpu {

std::vector<InstructionSet> instruction_sets() {
  std::vector<InstructionSet> sets;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    sets.push_back({.name = target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target), .target = target});
  }
  return sets;
}

InstructionSet find_instruction_set(const std::string& name) {
  std::string choices;
  for (const InstructionSet& set : instruction_sets()) {
    if (name.empty() || name == set.name) return set;
    choices += (choices.empty() ? "" : ", ") + set.name;
  }
  throw InputError("this processor has no instruction set \"" + name + "\". Choose one of: " + choices + ".");
}

}  // namespace shoal::kernels::cpu
