#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <tuple>

#include "kernels/cuda/device.hpp"
#include "kernels/engine.hpp"
#include "kernels/model/setup.hpp"

namespace shoal::kernels::cuda {

/// The buffers and transform plans for one batch size. They are made once and grow only if a later
/// experiment needs more. views.cuh says what each buffer holds.
class Workspace {
 public:
  Workspace(int lanes, const Stream& stream) : batch(lanes), stream_(stream) {}

  /// The largest power of two, up to a size that fills any current GPU, whose workspace takes half the free
  /// memory.
  static int suggest_batch(const Experiment& experiment, const SetupStorage& storage);

  /// Allocates everything that the experiment will use, and returns its setup with the tables on the device.
  Setup prepare(const Experiment& experiment, const SetupStorage& storage);

  const BatchedFft& fft(cufftType type, int size, int lanes);
  [[nodiscard]] int tile_lanes() const { return std::max(1, batch / 4); }

  int batch;
  std::size_t max_replicates = 0;  ///< in one pass

  DeviceArray<cufftComplex> spectrum;
  DeviceArray<float> noise, prepared, colours, sigmas, mortalities, windows, fields, rows;
  DeviceArray<std::uint8_t> verdicts, settled;
  DeviceArray<std::uint32_t> item_of, length_of, attempts, rejected, exhausted, length_starts;
  std::array<DeviceArray<std::uint32_t>, 2> queues;
  ScratchAllocator scratch;

 private:
  const Stream& stream_;
  DeviceArray<float> tables_;
  DeviceArray<Periodogram> shapes_;
  DeviceArray<Scoring> scorings_;
  DeviceArray<HarvestRule> rules_;
  std::map<std::tuple<cufftType, int, int>, BatchedFft> ffts_;
};

}  // namespace shoal::kernels::cuda
