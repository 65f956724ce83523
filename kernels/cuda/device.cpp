#include "kernels/cuda/device.hpp"

#include <string>

namespace shoal::kernels::cuda {
namespace {

/// The errors after which every call to CUDA in this process fails, as driver_types.h lists them.
bool is_sticky_error(cudaError_t status) {
  switch (status) {
    case cudaErrorECCUncorrectable:
    case cudaErrorIllegalAddress:
    case cudaErrorLaunchTimeout:
    case cudaErrorAssert:
    case cudaErrorHardwareStackError:
    case cudaErrorIllegalInstruction:
    case cudaErrorMisalignedAddress:
    case cudaErrorInvalidAddressSpace:
    case cudaErrorInvalidPc:
    case cudaErrorLaunchFailure:
    case cudaErrorMpsClientTerminated:
#if CUDART_VERSION >= 12080
    case cudaErrorContained:
#endif
    case cudaErrorExternalDevice: return true;
    default: return false;
  }
}

}  // namespace

CallFailed::CallFailed(const std::string& failure, cudaError_t error)
    : DeviceError(failure, is_sticky_error(error)), status(error) {}

void ignore_error(cudaError_t status) {
  // Clear the error, or the next launch would report it as its own.
  if (status != cudaSuccess) cudaGetLastError();
}

void check(cudaError_t status, std::string_view call) {
  if (status == cudaSuccess) return;
  ignore_error(status);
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
  SHOAL_CHECKED(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking));
  const cudaError_t status = cudaEventCreateWithFlags(&done_, cudaEventBlockingSync | cudaEventDisableTiming);
  if (status != cudaSuccess) ignore_error(cudaStreamDestroy(stream_));
  check(status, "cudaEventCreateWithFlags");
}

Stream::~Stream() {
  if (!sources_.empty()) ignore_error(cudaStreamSynchronize(stream_));
  ignore_error(cudaEventDestroy(done_));
  ignore_error(cudaStreamDestroy(stream_));
}

void Stream::wait() const {
  SHOAL_CHECKED(cudaStreamSynchronize(stream_));
  sources_.clear();
}

void Stream::sleep_until_done() const {
  SHOAL_CHECKED(cudaEventRecord(done_, stream_));
  SHOAL_CHECKED(cudaEventSynchronize(done_));
  sources_.clear();
}

DeviceMemory::~DeviceMemory() {
  if (data_ != nullptr) ignore_error(cudaFree(data_));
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
