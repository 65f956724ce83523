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
  /// The next pass's parts, from what is left of requests of one variant.
  [[nodiscard]] std::vector<Part> next_parts(std::span<Order> orders) const;
  /// Halves the memory for a pass if there was too little. Returns nothing then.
  std::optional<Pass> upload(const std::vector<Part>& parts);
  void settle_slots(const Pass& pass, const std::stop_token& stop);

  const Stream& stream_;
  LaunchVariant launch_;
  int blocks_ = 0;
  std::size_t pass_bytes_ = 0;
  std::optional<Buffers> buffers_;
  std::uint64_t attempts_made_ = 0;
};

}  // namespace shoal::kernels::cuda::fused
