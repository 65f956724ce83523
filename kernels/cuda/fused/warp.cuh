// What the fused kernels share. Every lane of a warp must reach each shuffle and vote in them.
#pragma once

#include "kernels/cuda/fused/pass.hpp"
#include "kernels/model/elementary-inl.hpp"

#define SHOAL_DEVICE __device__ __forceinline__

namespace shoal::kernels::cuda::fused {

constexpr Bits whole_warp = ~0U;

SHOAL_DEVICE int lane_number() { return static_cast<int>(threadIdx.x % warp_size); }

/// Declares that a pointer is to global memory. The compiler knows that of a kernel's arguments, but not of a
/// pointer that it reads from memory, and would use the slower generic loads, stores and atomics.
template <class Value>
SHOAL_DEVICE Value* in_global_memory(Value* pointer) {
  __builtin_assume(__isGlobal(pointer));
  return pointer;
}

/// Returns a copy whose tables are declared to be in global memory.
/// The compiler loads the copy's fields early and holds them in registers, so keep its scope small.
SHOAL_DEVICE Setup with_global_tables(Setup setup) {
  setup.tables = in_global_memory(setup.tables);
  setup.windows = in_global_memory(setup.windows);
  setup.scorings = in_global_memory(setup.scorings);
  return setup;
}

/// How many of the lanes in `lanes` come before this one.
SHOAL_DEVICE int rank_among(Bits lanes) { return __popc(lanes & ((1U << lane_number()) - 1)); }

/// Joins the values of each run of `width` lanes. The order is fixed, and every lane gets the same bits.
template <int width, class Value, class Join>
SHOAL_DEVICE Value join_lanes(Value value, Join join) {
  SHOAL_UNROLL_ON_GPU
  for (int distance = 1; distance < width; distance *= 2)
    value = join(value, __shfl_xor_sync(whole_warp, value, distance));
  return value;
}

template <int width, class Value>
SHOAL_DEVICE Value sum_of_lanes(Value value) {
  return join_lanes<width>(value, [](Value a, Value b) { return a + b; });
}

template <int width>
SHOAL_DEVICE Real max_of_lanes(Real value) {
  return join_lanes<width>(value, [](Real a, Real b) { return max(a, b); });
}

/// Returns the previous total. It also serves signed totals, whose sums wrap to the same bits.
template <class Word>
SHOAL_DEVICE std::uint64_t add_atomically(Word& total, std::uint64_t term) {
  static_assert(sizeof(Word) == sizeof(unsigned long long));
  return atomicAdd(reinterpret_cast<unsigned long long*>(&total), term);
}

/// Finds by binary search the subtask that holds an item or a segment. `first` chooses which of the two.
SHOAL_DEVICE const Subtask& subtask_holding(const Pass& pass, Bits Subtask::*first, Bits number) {
  Bits low = 0;
  for (Bits high = pass.subtask_count; high - low > 1;) {
    const Bits middle = (low + high) / 2;
    (pass.subtasks[middle].*first <= number ? low : high) = middle;
  }
  return pass.subtasks[low];
}

/// Where a slot's results go.
struct SlotPlace {
  Bits replicate;  ///< within its subtask
  Bits slot;

  SHOAL_DEVICE SlotPlace(const Subtask& subtask, Bits item)
      : replicate((item - subtask.first_item) / subtask.setup.null.slots),
        slot(item - subtask.first_item - replicate * subtask.setup.null.slots) {}

  [[nodiscard]] SHOAL_DEVICE Strided<float> fields(const Subtask& subtask) const {
    const std::size_t slots = subtask.setup.null.slots;
    return {in_global_memory(subtask.fields) + replicate * slots * subtask.setup.fields.count() + slot,
            slots};
  }
};

SHOAL_DEVICE float* window_of(const Subtask& subtask, Bits item) {
  return in_global_memory(subtask.windows) + std::size_t{item - subtask.first_item} * subtask.window_stride;
}

}  // namespace shoal::kernels::cuda::fused
