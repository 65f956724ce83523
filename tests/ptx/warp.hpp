// A warp executes each instruction for all its active lanes at once. Where lanes part at a branch, those that
// are furthest behind go first, and they join the others on reaching them.
#pragma once

#include "tests/ptx/launch.hpp"

namespace shoal::test::ptx {

/// What all the warps of a launch share.
struct Running {
  const Launch& launch;
  GlobalMemory& memory;
  Counts& counts;
  Time launched;
};

/// What all the warps of a block share.
struct Block {
  std::uint32_t index = 0;
  std::vector<Region> shared;
  Time synced = 0;
  bool vote = false;  ///< of the barrier that they are gathering at
};

class Warp {
 public:
  Warp(const Running& running, Block& block, std::uint32_t first_thread);

  /// Runs for a while, or until it ends or meets a barrier.
  void take_turn();

  [[nodiscard]] bool has_ended() const { return live_ == 0; }
  [[nodiscard]] bool is_at_barrier() const { return is_at_barrier_; }
  void pass_barrier();

 private:
  using Mask = std::uint32_t;

  [[nodiscard]] const Lanes& read(Operand operand) const {
    return operand.is_constant ? kernel_.constants[operand.index] : registers_[operand.index];
  }
  void write(Operand operand, const Lanes& values, Mask lanes);
  [[nodiscard]] Mask where_true(Operand predicate) const;

  /// Sends the `jumping` lanes to `target`, leaves the other active ones at `next`, and chooses who goes on.
  void regroup(int next, Mask jumping = 0, int target = 0);
  /// The lanes that an instruction has to wait for.
  [[nodiscard]] Mask members_of(const Instruction& instruction) const;

  /// Returns whether the turn goes on.
  bool step(const Instruction& instruction);
  void calculate(const Instruction& instruction, Mask lanes);
  void unpack(const Instruction& instruction, Mask lanes);
  void shuffle(const Instruction& instruction, Mask lanes);
  void vote(const Instruction& instruction, Mask lanes);
  void access_memory(const Instruction& instruction, Mask lanes);
  std::byte* locate(const Instruction& instruction, std::uint64_t address, std::size_t bytes);

  const Running& running_;
  const Kernel& kernel_;
  Block& block_;
  Accessor accessor_;
  std::vector<Lanes> registers_;

  Mask live_ = 0;
  Mask active_ = 0;
  Mask parked_ = 0;  ///< waiting for other lanes
  int place_ = 0;    ///< of the active lanes
  int meeting_ = 0;  ///< the next place where other lanes are
  std::array<int, warp_size> places_{};
  bool is_at_barrier_ = false;
};

}  // namespace shoal::test::ptx
