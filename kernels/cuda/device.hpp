// Checked owners of CUDA resources.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <list>
#include <vector>

#include "kernels/cuda/cufft_api.hpp"
#include "shoal/error.hpp"

namespace shoal::kernels::cuda {

class OutOfDeviceMemory : public RunError {
 public:
  using RunError::RunError;
};

void check(cudaError_t status, const char* call);
void check(cufftResult status, const char* call);

#define SHOAL_CHECKED(call) ::shoal::kernels::cuda::check((call), #call)

class Stream {
 public:
  /// Also makes `device` current in this thread.
  explicit Stream(int device);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  [[nodiscard]] cudaStream_t get() const { return stream_; }
  void wait() const;

 private:
  cudaStream_t stream_ = nullptr;
};

/// Device memory that only grows. Growing loses the contents.
class DeviceMemory {
 public:
  DeviceMemory() = default;
  DeviceMemory(const DeviceMemory&) = delete;
  DeviceMemory& operator=(const DeviceMemory&) = delete;
  ~DeviceMemory();

  void reserve(std::size_t bytes);
  [[nodiscard]] void* get() const { return data_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

 private:
  void* data_ = nullptr;
  std::size_t capacity_ = 0;
};

/// Copies are queued on the stream: wait for it before reading what was downloaded.
template <class Value>
class DeviceArray {
 public:
  void reserve(std::size_t count) { memory_.reserve(count * sizeof(Value)); }
  [[nodiscard]] Value* data() const { return static_cast<Value*>(memory_.get()); }

  void zero(std::size_t count, const Stream& stream) const {
    SHOAL_CHECKED(cudaMemsetAsync(data(), 0, count * sizeof(Value), stream.get()));
  }

  Value* upload(const std::vector<Value>& values, const Stream& stream) {
    if (values.empty()) return nullptr;
    reserve(values.size());
    SHOAL_CHECKED(cudaMemcpyAsync(data(), values.data(), values.size() * sizeof(Value),
                                  cudaMemcpyHostToDevice, stream.get()));
    return data();
  }

  void download(std::vector<Value>& values, std::size_t count, const Stream& stream) const {
    values.resize(count);
    SHOAL_CHECKED(
        cudaMemcpyAsync(values.data(), data(), count * sizeof(Value), cudaMemcpyDeviceToHost, stream.get()));
  }

 private:
  DeviceMemory memory_;
};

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

/// A batch of real transforms in which value t of series i lies at t × batch + i, so that neighbouring
/// threads touch neighbouring memory.
class BatchedFft {
 public:
  BatchedFft(cufftType type, int size, int batch, const Stream& stream);
  BatchedFft(const BatchedFft&) = delete;
  BatchedFft& operator=(const BatchedFft&) = delete;
  ~BatchedFft();

  /// Destroys the spectrum.
  void to_series(cufftComplex* spectrum, float* series) const;
  void to_spectrum(float* series, cufftComplex* spectrum) const;

 private:
  cufftHandle plan_ = 0;
};

}  // namespace shoal::kernels::cuda
