// The GPU path for any length and setting. Thrust launches the model's functions between cuFFT's transforms.
#pragma once

#include "kernels/cuda/device.hpp"

namespace shoal::kernels::cuda {

class CufftPath {
 public:
  virtual ~CufftPath() = default;

  /// Leaves a test's totals to the host.
  virtual void fulfil(Request& request, const std::stop_token& stop) = 0;
  /// Returns the largest batch that a task may use.
  [[nodiscard]] virtual int batch() const = 0;
  [[nodiscard]] virtual std::uint64_t attempts_made() const = 0;
};

/// With a `batch` of 0, the largest is chosen from the free memory and shrinks if that runs out, and a small
/// task takes a smaller one.
std::unique_ptr<CufftPath> make_pipeline(int batch, const Stream& stream);

}  // namespace shoal::kernels::cuda
