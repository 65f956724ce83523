#pragma once

#include <map>
#include <set>

#include "kernels/cuda/cufft/api.hpp"
#include "kernels/cuda/device.hpp"

namespace shoal::kernels::cuda {

void check(cufftResult status, std::string_view call);

struct FftShape {
  cufftType type;
  int size;
  int batch;

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that a comparison's result is compared with
  auto operator<=>(const FftShape&) const = default;
};

/// A batch of real transforms in which value t of series i lies at t × batch + i, so that neighbouring
/// threads touch neighbouring memory.
class BatchedFft {
 public:
  BatchedFft(const FftShape& shape, const Stream& stream);
  BatchedFft(const BatchedFft&) = delete;
  BatchedFft& operator=(const BatchedFft&) = delete;
  ~BatchedFft();

  [[nodiscard]] std::size_t work_bytes() const { return work_bytes_; }
  void use_work_area(void* area) const;

  /// Destroys the spectrum.
  void to_series(cufftComplex* spectrum, float* series) const;
  void to_spectrum(float* series, cufftComplex* spectrum) const;

 private:
  void plan(FftShape shape, const Stream& stream);

  cufftHandle plan_ = 0;
  std::size_t work_bytes_ = 0;
};

/// The plans of one stream. They never run at once, so they share a work area.
class FftPlans {
 public:
  explicit FftPlans(const Stream& stream) : stream_(stream) {}

  /// Makes any missing plans for `shapes`, and gives each of their plans the work area, which may have moved.
  /// Other plans are kept for later tasks. They stay few, since lengths have no prime factor above 5 and
  /// there are five batch sizes.
  void prepare(const std::set<FftShape>& shapes);
  const BatchedFft& operator[](const FftShape& shape) const { return plans_.at(shape); }

 private:
  const Stream& stream_;
  DeviceMemory work_area_;
  std::map<FftShape, BatchedFft> plans_;
};

}  // namespace shoal::kernels::cuda
