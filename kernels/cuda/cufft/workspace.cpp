#include "kernels/cuda/cufft/workspace.hpp"

#include <climits>
#include <set>
#include <string>
#include <utility>

namespace shoal::kernels::cuda {
namespace {

/// The number of slots in one pass for each lane of the batch. The last few rounds of a pass hold speculative
/// attempts, so a pass should be many rounds long.
constexpr std::size_t slots_per_lane = 16;
constexpr int largest_batch = 1 << 18;
constexpr int smallest_batch = 1 << 10;

std::size_t longest_window(const SetupStorage& storage) { return storage.windows.back().length; }

}  // namespace

char* ScratchAllocator::allocate(std::ptrdiff_t bytes) {
  auto block = std::find_if(blocks_.begin(), blocks_.end(), [](const Block& each) { return !each.in_use; });
  if (block == blocks_.end()) block = blocks_.emplace(blocks_.end());
  block->memory.reserve(std::max<std::size_t>(bytes, 1));
  block->in_use = true;
  return static_cast<char*>(block->memory.get());
}

void ScratchAllocator::deallocate(const char* pointer, std::size_t /*bytes*/) {
  for (Block& block : blocks_) {
    if (block.memory.get() == pointer) block.in_use = false;
  }
}

int Workspace::suggest_batch(const Experiment& experiment, const SetupStorage& storage) {
  const Setup setup = storage.setup();
  const std::size_t n = setup.whole.size;
  // A lane needs 5n words for the buffers, and as many again for cuFFT's work area.
  const std::size_t lane_words = 10 * n;
  const std::size_t slot_words =
      longest_window(storage) + setup.fields.count() + 12 + experiment.row_count() / setup.null.slots;
  const std::size_t free_bytes = free_memory();
  int batch = largest_batch;
  while (batch > 1 && batch * (lane_words + slots_per_lane * slot_words) * sizeof(float) > free_bytes / 2)
    batch /= 2;
  return batch;
}

int Workspace::batch_for(std::uint64_t slots) {
  // A slot needs about two attempts. Each batch needs plans of its own, so they go up in steps of four.
  int batch = smallest_batch;
  while (batch < largest_batch && std::cmp_less(batch, 2 * slots)) batch *= 4;
  return batch;
}

Setup Workspace::prepare(const Experiment& experiment, const SetupStorage& storage, std::size_t lanes) {
  batch = static_cast<int>(lanes);
  Setup setup = storage.setup();
  const std::size_t n = setup.whole.size;
  if (2 * n * lanes > INT_MAX) {
    throw InputError("a batch of " + std::to_string(batch) +
                     " is too large for cuFFT at this many years. Use --batch " +
                     std::to_string(INT_MAX / (2 * n)) + " or less.");
  }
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
  has_accepted.reserve(items);
  rejected.reserve(Verdict::accepted * items);
  windows.reserve(longest_window(storage) * items);
  fields.reserve(setup.fields.count() * items);
  rows.reserve(experiment.row_count() * max_replicates);
  exhausted.reserve(1);
  length_starts.reserve(storage.windows.size() + 1);
  // Sorting needs a second copy of the keys and values; failing now lets the batch shrink.
  const std::size_t sort_bytes = 3 * items * sizeof(std::uint32_t);
  scratch.deallocate(scratch.allocate(static_cast<std::ptrdiff_t>(sort_bytes)), sort_bytes);

  std::set<FftShape> shapes{{CUFFT_C2R, 2 * setup.whole.size, batch}, {CUFFT_R2C, setup.whole.size, batch}};
  if (!setup.harvests) {
    for (const Periodogram& shape : storage.windows) shapes.insert({CUFFT_R2C, shape.size, tile_lanes()});
  }
  ffts.prepare(shapes);

  setup.tables = tables_.upload(storage.tables, stream_);
  setup.windows = shapes_.upload(storage.windows, stream_);
  setup.scorings = scorings_.upload(storage.scorings, stream_);
  stream_.wait();
  return setup;
}

}  // namespace shoal::kernels::cuda
