#pragma once

#include "tests/ptx/memory.hpp"

namespace shoal::test::ptx {

struct Counts {
  /// 32 for each that a warp issues, however many of its lanes are active.
  std::uint64_t instructions = 0;
  std::uint64_t active_instructions = 0;  ///< of those, in active lanes
  /// Of global memory, at every load and store, and twice for an atomic. What is read from a table counts
  /// only the first time in a launch, since it then stays in the cache.
  std::uint64_t bytes = 0;
  std::uint64_t reread_table_bytes = 0;  ///< what that leaves out
  std::uint64_t launches = 0;
};

struct Launch {
  const Kernel* kernel = nullptr;
  std::uint32_t blocks = 1;
  std::uint32_t block_size = warp_size;
  std::size_t dynamic_shared_bytes = 0;
  std::vector<std::byte> parameters;

  /// So many blocks run at once, their warps taking turns. As on a GPU, they start in order.
  std::uint32_t resident_blocks = 1;
  bool is_reversed = false;  ///< the order of those blocks' turns, of their warps, and of the lanes in each

  /// `arguments` points to each, as for cudaLaunchKernel.
  void set_parameters(void* const* arguments);
};

/// Throws Fault at the first thing that the kernel does wrong.
void execute(const Launch& launch, GlobalMemory& memory, Counts& counts);

}  // namespace shoal::test::ptx
