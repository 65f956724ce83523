// A kernel's PTX, in the form that a warp executes. This folder runs nvcc's PTX on the CPU, to check it and
// to count its work (docs/development.md). It is a test tool, and no part of the program.
#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace shoal::test::ptx {

constexpr int warp_size = 32;

/// A register of any type, in every lane of a warp. Signed values are extended to the full width.
using Lanes = std::array<std::uint64_t, warp_size>;

/// An instruction that only works out a value from up to three others.
using Arithmetic = void (*)(Lanes& result, const Lanes& a, const Lanes& b, const Lanes& c);

/// What a kernel did wrong, or PTX that this tool does not know.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The first registers of every kernel.
struct Special {
  enum : int { thread, block_size, block, grid_size, lane, lanes_below, lanes_to, lanes_from, count };
};

struct Operand {
  bool is_constant = true;  ///< constant 0 is zero
  int index = 0;
};

enum class Action {
  arithmetic,
  unpack,
  load,
  store,
  atomic,
  branch,
  exit,
  shuffle,
  vote,
  sync_warp,
  sync_block,
  yield,
  nothing,
};

enum class Space { global, shared, parameter };

/// Of a shuffle or a vote.
enum class Mode { none, up, down, butterfly, index, ballot, any, all };

struct Instruction {
  Action action = Action::nothing;
  Arithmetic arithmetic = nullptr;  ///< also the update of an atomic
  Mode mode = Mode::none;
  std::vector<Operand> results;
  std::vector<Operand> sources;  ///< for an access to memory, the address comes first

  bool is_guarded = false;
  bool guard_is_negated = false;
  Operand guard;

  Space space = Space::global;
  std::int64_t offset = 0;
  int value_bytes = 0;
  bool is_signed = false;
  bool is_strong = false;  ///< atomic, volatile or relaxed: such accesses do not race with each other

  int target = 0;  ///< of a branch
  int line = 0;    ///< in the PTX
};

/// Shared variable i lies at (i + 1) times this, so that an overrun of one does not land in the next.
constexpr std::uint64_t shared_spacing = 1U << 20U;

struct Kernel {
  std::string name;
  std::vector<Instruction> code;
  std::vector<Lanes> constants;
  int registers = 0;
  std::vector<std::size_t> parameter_offsets;
  std::vector<std::size_t> parameter_sizes;
  std::vector<std::size_t> shared_sizes;  ///< the first is the dynamic variable's, which a launch gives
};

/// The kernel of this mangled name. Throws Fault for anything in it that the tool does not know.
Kernel parse_kernel(std::string_view module, const std::string& name);

/// Lets registers whose lives do not overlap share a place. nvcc gives every value a register of its own, and
/// tens of thousands of them in each warp would not fit any cache.
void share_registers(Kernel& kernel);

}  // namespace shoal::test::ptx
