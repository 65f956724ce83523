#include "kernels/cuda/workspace.hpp"

#include <climits>
#include <set>
#include <string>

namespace shoal::kernels::cuda {
namespace {

/// Slots in one pass for each lane of the batch. The last few rounds of a pass hold speculative attempts,
/// so a pass should be many rounds long.
constexpr std::size_t slots_per_lane = 16;
constexpr int largest_batch = 1 << 18;

std::size_t longest_window(const SetupStorage& storage) {
  return storage.windows.empty() ? 0 : storage.windows.back().length;
}

}  // namespace

int Workspace::suggest_batch(const Experiment& experiment, const SetupStorage& storage) {
  const Setup setup = storage.setup();
  const std::size_t n = setup.whole.size;
  // Five n for the buffers, and as much again for cuFFT's work areas.
  const std::size_t lane_words = 10 * n;
  const std::size_t slot_words =
      longest_window(storage) + setup.fields.count() + 12 + experiment.row_count() / setup.null.slots;
  std::size_t free_bytes = 0;
  std::size_t total_bytes = 0;
  SHOAL_CHECKED(cudaMemGetInfo(&free_bytes, &total_bytes));
  int batch = largest_batch;
  while (batch > 1 && batch * (lane_words + slots_per_lane * slot_words) * sizeof(float) > free_bytes / 2)
    batch /= 2;
  return batch;
}

const BatchedFft& Workspace::fft(cufftType type, int size, int lanes) {
  return ffts_.try_emplace({type, size, lanes}, type, size, lanes, stream_).first->second;
}

Setup Workspace::prepare(const Experiment& experiment, const SetupStorage& storage) {
  Setup setup = storage.setup();
  const std::size_t n = setup.whole.size;
  const std::size_t lanes = batch;
  if (2 * n * lanes > INT_MAX) {
    throw InputError("a batch of " + std::to_string(batch) +
                     " is too large for cuFFT at this many years. Use --batch " +
                     std::to_string(INT_MAX / (2 * n)) + " or less.");
  }
  // Plans hold work areas, so a sweep over `years` must not keep those that it has finished with.
  std::set<int> sizes{setup.whole.size, 2 * setup.whole.size};
  for (const Periodogram& shape : storage.windows) sizes.insert(shape.size);
  stream_.wait();
  std::erase_if(ffts_, [&](const auto& entry) { return !sizes.contains(std::get<1>(entry.first)); });

  spectrum.reserve((n + 1) * lanes);
  noise.reserve(2 * n * lanes);
  prepared.reserve(n * lanes);
  prepared.zero(n * lanes, stream_);  // Lanes that are never written still go through the transforms.
  for (auto* array : {&colours, &sigmas, &mortalities}) array->reserve(lanes);
  verdicts.reserve(lanes);
  for (auto& queue : queues) queue.reserve(lanes);

  max_replicates = std::max<std::size_t>(1, slots_per_lane * lanes / setup.null.slots);
  const std::size_t items = max_replicates * setup.null.slots;
  for (auto* array : {&item_of, &length_of, &attempts}) array->reserve(items);
  settled.reserve(items);
  rejected.reserve(Verdict::accepted * items);
  windows.reserve(longest_window(storage) * items);
  fields.reserve(setup.fields.count() * items);
  rows.reserve(experiment.row_count() * max_replicates);
  exhausted.reserve(1);
  length_starts.reserve(storage.windows.size() + 1);
  // Sorting needs a second copy of the keys and values; failing now lets the batch shrink.
  const std::size_t sort_bytes = 3 * items * sizeof(std::uint32_t);
  scratch.deallocate(scratch.allocate(static_cast<std::ptrdiff_t>(sort_bytes)), sort_bytes);

  fft(CUFFT_C2R, 2 * setup.whole.size, batch);
  fft(CUFFT_R2C, setup.whole.size, batch);
  for (const Periodogram& shape : storage.windows) fft(CUFFT_R2C, shape.size, tile_lanes());

  setup.tables = tables_.upload(storage.tables, stream_);
  setup.windows = shapes_.upload(storage.windows, stream_);
  setup.scorings = scorings_.upload(storage.scorings, stream_);
  setup.rules = rules_.upload(storage.rules, stream_);
  stream_.wait();
  return setup;
}

}  // namespace shoal::kernels::cuda
