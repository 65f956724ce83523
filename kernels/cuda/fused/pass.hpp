// The types that the host and the fused path's kernels share. A *pass* is one run of those kernels over
// several *subtasks*, each a range of one experiment's replicates. An *item* is the index of a slot among all
// those of the pass.
#pragma once

#include <cuda_runtime_api.h>

#include "kernels/cuda/engine.hpp"
#include "kernels/cuda/fused/tables.hpp"
#include "kernels/model/sketch.hpp"
#include "kernels/totals.hpp"

namespace shoal::kernels::cuda::fused {

/// The settings that decide which instructions an attempt runs. All subtasks of a pass have the same variant,
/// so that the threads of one warp can serve different subtasks without diverging.
struct Variant {
  int years = 0;
  Noise noise{};
  Synthesis synthesis{};
  Population population{};
  bool checks_noise = false;
  bool harvests = false;
  double taper = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that a comparison's result is compared with
  auto operator<=>(const Variant&) const = default;
};

struct SubtaskState {
  Rejections rejected;
  std::uint32_t is_exhausted;
};

struct Subtask {
  Setup setup;
  bool sketches = false;
  std::uint32_t first_replicate = 0;
  std::uint32_t replicates = 0;
  std::uint32_t first_item = 0;  ///< its items go by replicate, then by slot
  std::uint32_t first_segment = 0;
  int window_stride = 0;  ///< a multiple of 4, for wide loads
  int row_count = 0;

  SubtaskState* state = nullptr;
  float* windows = nullptr;  ///< [replicate][slot][year]: levels
  float* fields = nullptr;   ///< [replicate][field][slot]
  float* rows = nullptr;     ///< [replicate][row]

  const double* observed = nullptr;  ///< null if no tally is wanted
  StatisticTotals* totals = nullptr;
  std::uint64_t* curve_totals = nullptr;
};

/// A warp reduces a *segment* of a subtask: one replicate, or one in each lane if they have few slots.
SHOAL_HOST_DEVICE constexpr std::uint32_t segment_replicates(int slots) {
  return slots <= most_slots_for_one_thread ? warp_size : 1;
}

/// Describes an item's window. The length is 0 if the slot was abandoned for lack of attempts.
struct alignas(2) WindowLabel {
  std::uint8_t length;
  std::uint8_t shape;  ///< index into Setup::windows
};

/// The slot and attempt that a thread had reached when its launch ended.
struct alignas(8) ResumePoint {
  static constexpr std::uint32_t no_item = UINT32_MAX;
  std::uint32_t item;
  std::uint32_t attempt;
};

/// One slot's result, for comparisons with the reference back end.
struct SlotTrace {
  std::uint32_t attempt;  ///< the attempt that was accepted
  float minimum;
};

struct Progress {
  std::uint64_t next_item;
  std::uint64_t attempts;  ///< the attempts begun, plus those that idle thread groups could have made
  std::uint64_t unfinished_warps;
};

struct Pass {
  Variant variant;
  const Subtask* subtasks = nullptr;
  std::uint32_t subtask_count = 0;
  std::uint32_t items = 0;
  std::uint32_t segments = 0;
  int most_slots = 0;

  const SeriesTables* tables = nullptr;
  WindowTwiddles twiddles;
  Progress* progress = nullptr;
  ResumePoint* resume_points = nullptr;  ///< by thread
  WindowLabel* labels = nullptr;         ///< by item
  SlotTrace* traces = nullptr;           ///< by item; null unless they are wanted
};

/// The sampling kernel as compiled for one thread block size and one register limit. Every variant gives the
/// same numbers. The GPU kit times several of them side by side (docs/gpu-internals.md).
struct LaunchVariant {
  using Kernel = void (*)(Pass, Sketch, bool);

  int block_threads = 0;    ///< each thread works on one slot at a time
  int resident_blocks = 0;  ///< the compiler limits the registers so that this many fit a multiprocessor
  Kernel for_200_years = nullptr;
  Kernel for_150_years = nullptr;

  [[nodiscard]] Kernel kernel_for(int years) const {
    SHOAL_EXPECT(years == 150 || years == 200);
    return years == 150 ? for_150_years : for_200_years;
  }
};

/// The library is compiled with this variant only.
const LaunchVariant& default_launch_variant();

/// Loads the kernels onto the current device. Returns how many thread blocks of the sampling kernel fit on
/// one of its multiprocessors.
int load_kernels(const LaunchVariant& variant);

/// Works on the slots until each has an accepted attempt, or for a bounded time. If Progress then counts
/// unfinished warps, launch it again with the same `blocks` and with `resumes` set.
void launch_attempts(const LaunchVariant& variant, const Pass& pass, const Sketch& sketch, int blocks,
                     bool resumes, cudaStream_t stream);

/// Describes the windows, reduces each replicate and tallies it.
void launch_reduction(const Pass& pass, cudaStream_t stream);

}  // namespace shoal::kernels::cuda::fused
