#include "kernels/cuda/device.hpp"

#include <string>

namespace shoal::kernels::cuda {

void forget(cudaError_t status) {
  // Or the next launch would take the error for its own.
  if (status != cudaSuccess) cudaGetLastError();
}

void check(cudaError_t status, std::string_view call) {
  if (status == cudaSuccess) return;
  forget(status);
  const std::string failure = std::string(call.substr(0, call.find('('))) +
                              " failed: " + cudaGetErrorString(status) + " (" + cudaGetErrorName(status) +
                              ")";
  if (status == cudaErrorMemoryAllocation) throw OutOfDeviceMemory(failure);
  throw CallFailed(failure, status);
}

std::size_t free_memory() {
  std::size_t free_bytes = 0;
  std::size_t total_bytes = 0;
  SHOAL_CHECKED(cudaMemGetInfo(&free_bytes, &total_bytes));
  return free_bytes;
}

Stream::Stream(int device) {
  SHOAL_CHECKED(cudaSetDevice(device));
  SHOAL_CHECKED(cudaStreamCreate(&stream_));
  const cudaError_t status = cudaEventCreateWithFlags(&done_, cudaEventBlockingSync | cudaEventDisableTiming);
  if (status != cudaSuccess) forget(cudaStreamDestroy(stream_));
  check(status, "cudaEventCreateWithFlags");
}

Stream::~Stream() {
  forget(cudaEventDestroy(done_));
  forget(cudaStreamDestroy(stream_));
}

void Stream::wait() const { SHOAL_CHECKED(cudaStreamSynchronize(stream_)); }

void Stream::sleep_until_done() const {
  SHOAL_CHECKED(cudaEventRecord(done_, stream_));
  SHOAL_CHECKED(cudaEventSynchronize(done_));
}

DeviceMemory::~DeviceMemory() {
  if (data_ != nullptr) forget(cudaFree(data_));
}

void DeviceMemory::reserve(std::size_t bytes) {
  if (bytes <= capacity_) return;
  if (data_ != nullptr) SHOAL_CHECKED(cudaFree(data_));
  data_ = nullptr;
  capacity_ = 0;
  SHOAL_CHECKED(cudaMalloc(&data_, bytes));
  capacity_ = bytes;
}

}  // namespace shoal::kernels::cuda
