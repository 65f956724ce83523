// The host's side of the fused path: it packs requests into passes, and runs them.
#pragma once

#include "kernels/cuda/fused/buffers.hpp"

namespace shoal::kernels::cuda::fused {

class FusedPath {
 public:
  FusedPath(const Options& options, const Stream& stream);

  void fulfil(std::span<Request* const> requests, const std::stop_token& stop);

  [[nodiscard]] int batch() const { return blocks_ * launch_.block_threads; }
  [[nodiscard]] std::uint64_t attempts_made() const { return attempts_made_; }

 private:
  /// Plans the next pass from the remaining replicates of requests that have the same variant.
  [[nodiscard]] std::vector<RequestPart> next_parts(std::span<ActiveRequest> active_requests) const;
  /// If the device has too little memory, this halves the allowance for a pass and returns nothing.
  std::optional<Pass> upload(const std::vector<RequestPart>& parts);
  void sample_slots(const Pass& pass, const std::stop_token& stop);

  const Stream& stream_;
  LaunchVariant launch_;
  int blocks_ = 0;
  std::size_t pass_bytes_ = 0;
  std::optional<Buffers> buffers_;
  std::uint64_t attempts_made_ = 0;
};

}  // namespace shoal::kernels::cuda::fused
