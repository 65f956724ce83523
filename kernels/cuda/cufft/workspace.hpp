#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <list>

#include "kernels/cuda/cufft/plans.hpp"
#include "kernels/engine.hpp"
#include "kernels/model/setup.hpp"

namespace shoal::kernels::cuda {

/// Thrust's temporary storage. Blocks are kept, because cudaMalloc and cudaFree stall the stream.
class ScratchAllocator {
 public:
  using value_type = char;

  char* allocate(std::ptrdiff_t bytes);
  void deallocate(const char* pointer, std::size_t bytes);

 private:
  struct Block {
    DeviceMemory memory;
    bool in_use = false;
  };
  std::list<Block> blocks_;
};

/// The buffers and transform plans. They are made once and grow only if a later task needs more. views.cuh
/// says what each buffer holds.
class Workspace {
 public:
  explicit Workspace(const Stream& stream) : ffts(stream), stream_(stream) {}

  /// The largest power of two, up to a size that fills any current GPU, whose workspace takes half the free
  /// memory.
  static int suggest_batch(const Experiment& experiment, const SetupStorage& storage);

  /// The batch for a task with this many slots in all, if memory is no limit. Every transform runs its whole
  /// batch, however few lanes have work.
  static int batch_for(std::uint64_t slots);

  /// Allocates everything that the experiment will use at a batch of `lanes`, and returns its setup with the
  /// tables on the device.
  Setup prepare(const Experiment& experiment, const SetupStorage& storage, std::size_t lanes);

  [[nodiscard]] int tile_lanes() const { return std::max(1, batch / 4); }

  int batch = 0;                   ///< the batch of the task that was last prepared
  std::size_t max_replicates = 0;  ///< the most replicates in one pass

  DeviceArray<cufftComplex> spectrum;
  DeviceArray<float> noise, prepared, colours, sigmas, mortalities, windows, fields, rows;
  DeviceArray<std::uint8_t> verdicts, has_accepted;
  DeviceArray<std::uint32_t> item_of, length_of, attempts, rejected, exhausted, length_starts;
  std::array<DeviceArray<std::uint32_t>, 2> queues;
  ScratchAllocator scratch;
  FftPlans ffts;

 private:
  const Stream& stream_;
  DeviceArray<float> tables_;
  DeviceArray<Periodogram> shapes_;
  DeviceArray<Scoring> scorings_;
};

}  // namespace shoal::kernels::cuda
