// Checked owners of CUDA resources.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {

class CallFailed : public DeviceError {
 public:
  CallFailed(const std::string& failure, cudaError_t error);

  cudaError_t status;
};

class OutOfDeviceMemory : public CallFailed {
 public:
  explicit OutOfDeviceMemory(const std::string& failure) : CallFailed(failure, cudaErrorMemoryAllocation) {}
};

/// Throws CallFailed unless `status` is success. `call` may be the text of a whole call; the message gives
/// only the function's name.
void check(cudaError_t status, std::string_view call);

#define SHOAL_CHECKED(call) ::shoal::kernels::cuda::check((call), #call)

/// Clears an error without throwing. Destructors use it, since by then every result has been read or a
/// failure has been reported.
void ignore_error(cudaError_t status);

std::size_t free_memory();

class Stream {
 public:
  /// Also makes `device` current in this thread. The stream never waits for the default stream, on which a
  /// program that calls shoal may have work of its own.
  explicit Stream(int device);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  [[nodiscard]] cudaStream_t get() const { return stream_; }
  /// Waits for the stream by spinning, which suits short waits.
  void wait() const;
  /// Waits for the stream by sleeping, which leaves the core to the threads that prepare tasks.
  void sleep_until_done() const;

  /// Keeps the source of a queued copy until the stream has next been waited for.
  void keep_until_done(std::shared_ptr<const void> source) const { sources_.push_back(std::move(source)); }

 private:
  mutable std::vector<std::shared_ptr<const void>> sources_;
  cudaStream_t stream_ = nullptr;
  cudaEvent_t done_ = nullptr;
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

  Value* zeroed(std::size_t count, const Stream& stream) {
    if (count == 0) return nullptr;
    reserve(count);
    zero(count, stream);
    return data();
  }

  /// CUDA may read the source at any time until the stream is done, so the stream takes it over.
  Value* upload(std::vector<Value> values, const Stream& stream) {
    if (values.empty()) return nullptr;
    reserve(values.size());
    const auto source = std::make_shared<const std::vector<Value>>(std::move(values));
    stream.keep_until_done(source);
    SHOAL_CHECKED(cudaMemcpyAsync(data(), source->data(), source->size() * sizeof(Value),
                                  cudaMemcpyHostToDevice, stream.get()));
    return data();
  }

  void download(std::vector<Value>& values, std::size_t count, const Stream& stream,
                std::size_t first = 0) const {
    values.resize(count);
    if (count == 0) return;
    SHOAL_CHECKED(cudaMemcpyAsync(values.data(), data() + first, count * sizeof(Value),
                                  cudaMemcpyDeviceToHost, stream.get()));
  }

  /// Waits for the stream.
  [[nodiscard]] std::vector<Value> read(std::size_t first, std::size_t count, const Stream& stream) const {
    std::vector<Value> values;
    download(values, count, stream, first);
    stream.wait();
    return values;
  }

 private:
  DeviceMemory memory_;
};

}  // namespace shoal::kernels::cuda
