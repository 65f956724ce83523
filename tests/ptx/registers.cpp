#include "tests/ptx/kernel.hpp"

namespace shoal::test::ptx {
namespace {

constexpr int none = -1;

/// Calls visit(operand, is_overwritten) for each register that an instruction names, sources first.
template <class Visit>
void for_each_register(Instruction& instruction, Visit visit) {
  const auto consider = [&](Operand& operand, bool is_overwritten) {
    if (!operand.is_constant && operand.index >= Special::count) visit(operand, is_overwritten);
  };
  consider(instruction.guard, false);
  for (Operand& source : instruction.sources) consider(source, false);
  for (Operand& result : instruction.results) consider(result, !instruction.is_guarded);
}

struct Life {
  int block = none;       ///< the basic block where it is first named
  bool is_local = false;  ///< it is set there before it is read, and named nowhere else
  int last_use = 0;
  int place = none;
};

std::vector<Life> lives_in(Kernel& kernel) {
  std::vector<bool> starts_block(kernel.code.size() + 1);
  for (const Instruction& instruction : kernel.code) {
    if (instruction.action == Action::branch) starts_block[instruction.target] = true;
  }
  std::vector<Life> lives(kernel.registers);
  int block = 0;
  for (int at = 0; at < std::ssize(kernel.code); ++at) {
    if (starts_block[at]) ++block;
    for_each_register(kernel.code[at], [&](const Operand& operand, bool is_overwritten) {
      Life& life = lives[operand.index];
      if (life.block == none) life = {.block = block, .is_local = is_overwritten};
      if (life.block != block) life.is_local = false;
      life.last_use = at;
    });
  }
  return lives;
}

}  // namespace

void share_registers(Kernel& kernel) {
  std::vector<Life> lives = lives_in(kernel);
  std::vector<int> vacant;
  kernel.registers = Special::count;
  for (int at = 0; at < std::ssize(kernel.code); ++at) {
    std::vector<int> ended;
    for_each_register(kernel.code[at], [&](Operand& operand, bool /*is_overwritten*/) {
      Life& life = lives[operand.index];
      if (life.place == none && life.is_local && !vacant.empty()) {
        life.place = vacant.back();
        vacant.pop_back();
      }
      if (life.place == none) life.place = kernel.registers++;
      if (life.is_local && life.last_use == at) {
        ended.push_back(life.place);
        life.is_local = false;
      }
      operand.index = life.place;
    });
    vacant.insert(vacant.end(), ended.begin(), ended.end());
  }
}

}  // namespace shoal::test::ptx
