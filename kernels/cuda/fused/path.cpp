#include "kernels/cuda/fused/path.hpp"

#include <algorithm>
#include <map>

namespace shoal::kernels::cuda::fused {
namespace {

/// At the end of a pass the threads fall idle one by one. With this many slots each, that time is short.
constexpr std::uint64_t slots_per_thread = 64;

/// Keeps a pass's items well within 32 bits, whatever batch is asked for.
constexpr int most_blocks = 1 << 16;

/// A pass takes at most 1/4 of the free memory, since a job runs two engines and may need both paths.
constexpr std::size_t memory_parts = 4;

int blocks_to_fill(int device, const LaunchVariant& variant) {
  return multiprocessor_count(device) * load_kernels(variant);
}

int blocks_for(std::uint64_t threads, const LaunchVariant& variant) {
  const std::uint64_t blocks = (threads + variant.block_threads - 1) / variant.block_threads;
  return static_cast<int>(std::min<std::uint64_t>(blocks, most_blocks));
}

}  // namespace

FusedPath::FusedPath(const Options& options, const Stream& stream)
    : stream_(stream),
      launch_(options.launch_variant != nullptr ? *options.launch_variant : default_launch_variant()),
      blocks_(options.batch > 0 ? blocks_for(options.batch, launch_)
                                : blocks_to_fill(options.device, launch_)),
      pass_bytes_(free_memory() / memory_parts) {}

void FusedPath::fulfil(std::span<Request* const> requests, const std::stop_token& stop) {
  std::map<Variant, std::vector<ActiveRequest>> by_variant;
  for (Request* request : requests) by_variant[variant_of(*request->experiment)].emplace_back(*request);
  for (auto& [variant, active_requests] : by_variant) {
    for (std::vector<RequestPart> parts = next_parts(active_requests); !parts.empty();
         parts = next_parts(active_requests)) {
      const std::optional<Pass> pass = upload(parts);
      if (!pass) continue;
      sample_slots(*pass, stop);
      if (!variant.harvests) launch_reduction(*pass, stream_.get());
      buffers_->deliver(parts, stop);
    }
  }
}

std::vector<RequestPart> FusedPath::next_parts(std::span<ActiveRequest> active_requests) const {
  std::uint64_t items_left = slots_per_thread * batch();
  std::size_t bytes_left = pass_bytes_;
  std::vector<RequestPart> parts;
  for (ActiveRequest& active : active_requests) {
    if (active.replicates_left() == 0) continue;
    const std::uint64_t slots = active.request->experiment->null.slots;
    const std::uint64_t room = std::min(items_left / slots, bytes_left / active.replicate_bytes());
    // A pass takes at least one replicate, however large.
    const std::uint64_t count =
        std::min(active.replicates_left(), parts.empty() ? std::max<std::uint64_t>(room, 1) : room);
    if (count > 0) parts.push_back({.active = &active, .replicates = count});
    if (count < active.replicates_left() || count > room) break;
    items_left -= count * slots;
    bytes_left -= count * active.replicate_bytes();
  }
  return parts;
}

std::optional<Pass> FusedPath::upload(const std::vector<RequestPart>& parts) {
  try {
    if (!buffers_) buffers_.emplace(batch(), stream_);
    return buffers_->upload(parts);
  } catch (const OutOfDeviceMemory& error) {
    buffers_.reset();
    if (parts.size() == 1 && parts[0].replicates == 1)
      throw DeviceError("there is too little free memory for one replicate (" + error.cause + ")");
    pass_bytes_ /= 2;
    return std::nullopt;
  }
}

void FusedPath::sample_slots(const Pass& pass, const std::stop_token& stop) {
  const Sketch sketch(pass.variant.years);
  const int blocks = std::min(blocks_, blocks_for(pass.items, launch_));
  Progress progress{};
  for (bool resumes = false;; resumes = true) {
    check_stop(stop);
    const std::uint64_t unfinished_before = progress.unfinished_warps;
    launch_attempts(launch_, pass, sketch, blocks, resumes, stream_.get());
    progress = buffers_->progress();
    if (progress.unfinished_warps == unfinished_before) break;
  }
  attempts_made_ += progress.attempts;
}

}  // namespace shoal::kernels::cuda::fused
