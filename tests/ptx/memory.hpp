// Memory that checks each access: for bounds, for a read of what was never set, and for a race.
//
// Two accesses race if they touch one byte, one of them writes, they are not both strong, and nothing orders
// them. Only a thread's own order, __syncwarp, __syncthreads and the end of a launch do that; shuffles and
// votes do not. So a race is found whichever of the two happens to run first.
#pragma once

#include <cstdlib>
#include <map>
#include <memory>

#include "tests/ptx/kernel.hpp"

namespace shoal::test::ptx {

/// A tick of the clock that every launch and barrier moves on. 0 is never.
using Time = std::uint32_t;

/// A thread, and when it last synchronised with others.
struct Accessor {
  std::uint32_t thread = 0;  ///< in the grid
  std::uint32_t warp_first = 0;
  std::uint32_t block_first = 0;
  std::uint32_t block_size = 0;
  Time now = 0;
  Time launched = 0;
  Time block_synced = 0;
  Time warp_synced = 0;
};

struct Access {
  bool reads = false;
  bool writes = false;
  bool is_strong = false;
};

/// One allocation or shared variable.
class Region {
 public:
  explicit Region(std::size_t bytes);

  [[nodiscard]] std::byte* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Throws Fault. Returns whether this launch had read the place before.
  bool check(std::uint64_t offset, std::size_t bytes, const Access& access, const Accessor& accessor);

  /// After a copy, a memset or a library's kernel.
  void mark_set(std::size_t offset, std::size_t bytes);

  bool is_table = false;  ///< the host uploaded it, and no kernel has written to it since

 private:
  /// The widest set of threads that made accesses which nothing orders among themselves.
  enum class Spread : std::uint8_t { thread, warp, block, grid };

  /// Stands for the latest reads or the latest writes of a cell.
  struct Stamp {
    Time time;
    std::uint32_t thread;
    Spread spread;
    bool is_strong;

    [[nodiscard]] bool is_before(const Accessor& accessor) const;
    void add(const Accessor& accessor, bool strong);
  };

  struct Cell {
    Stamp writes;
    Stamp reads;
  };

  struct Free {
    void operator()(void* pointer) const { std::free(pointer); }
  };

  void track_single_bytes();

  std::size_t size_;
  std::unique_ptr<std::byte, Free> data_;
  /// A cell covers 2^this bytes: a word, until something narrower is touched.
  unsigned cell_shift_ = 2;
  std::unique_ptr<Cell, Free> cells_;  ///< from calloc, so that pages which are never touched cost nothing
};

/// A device's global memory. Its addresses are the host's.
class GlobalMemory {
 public:
  void* allocate(std::size_t bytes);
  /// Returns its size.
  std::size_t release(const void* pointer);

  /// Null unless one allocation holds all the bytes.
  Region* find(const void* pointer, std::size_t bytes);
  void mark_set(const void* pointer, std::size_t bytes);

  Time clock = 1;

 private:
  std::map<const std::byte*, Region> regions_;
  Region* latest_ = nullptr;
};

}  // namespace shoal::test::ptx
