#include "kernels/cuda/device.hpp"

#include <algorithm>
#include <string>

#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {
namespace {

/// A destructor cannot throw, and by then every result has been read. The error is cleared, or the next
/// launch would take it for its own.
void released(cudaError_t status) {
  if (status != cudaSuccess) cudaGetLastError();
}

}  // namespace

void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  const std::string message = std::string(call) + " failed: " + cudaGetErrorString(status);
  if (status != cudaErrorMemoryAllocation) throw RunError(message);
  cudaGetLastError();  // Or Thrust would take this error for its own next launch's.
  throw OutOfDeviceMemory(message);
}

void check(cufftResult status, const char* call) {
  if (status == CUFFT_SUCCESS) return;
  const std::string message = std::string(call) + " failed with cuFFT status " + std::to_string(status);
  if (status != CUFFT_ALLOC_FAILED) throw RunError(message);
  cudaGetLastError();
  throw OutOfDeviceMemory(message);
}

Availability availability() {
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status == cudaErrorInsufficientDriver) {
    return {0, "there is no NVIDIA driver, or it is older than the CUDA that shoal was built with"};
  }
  if (status != cudaSuccess) return {0, cudaGetErrorString(status)};
  if (devices == 0) return {0, "no CUDA device was found"};
  try {
    int newest = 0;
    for (int device = 0; device < devices; ++device) {
      int major = 0;
      int minor = 0;
      SHOAL_CHECKED(cudaDeviceGetAttribute(&major, cudaDevAttrComputeCapabilityMajor, device));
      SHOAL_CHECKED(cudaDeviceGetAttribute(&minor, cudaDevAttrComputeCapabilityMinor, device));
      newest = std::max(newest, 10 * major + minor);
    }
    if (newest < 75) return {0, "the GPU is older than compute capability 7.5"};
    cufft();
  } catch (const RunError& error) {
    return {0, error.what()};
  }
  return {devices, ""};
}

std::string describe_device(int device) {
  cudaDeviceProp properties{};
  SHOAL_CHECKED(cudaGetDeviceProperties(&properties, device));
  int version = 0;
  SHOAL_CHECKED(cufft().get_version(&version));
  return std::string(static_cast<const char*>(properties.name)) + ", cuFFT " + std::to_string(version);
}

Stream::Stream(int device) {
  SHOAL_CHECKED(cudaSetDevice(device));
  SHOAL_CHECKED(cudaStreamCreate(&stream_));
}

Stream::~Stream() { released(cudaStreamDestroy(stream_)); }

void Stream::wait() const { SHOAL_CHECKED(cudaStreamSynchronize(stream_)); }

DeviceMemory::~DeviceMemory() {
  if (data_ != nullptr) released(cudaFree(data_));
}

void DeviceMemory::reserve(std::size_t bytes) {
  if (bytes <= capacity_) return;
  if (data_ != nullptr) SHOAL_CHECKED(cudaFree(data_));
  data_ = nullptr;
  capacity_ = 0;
  SHOAL_CHECKED(cudaMalloc(&data_, bytes));
  capacity_ = bytes;
}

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

BatchedFft::BatchedFft(cufftType type, int size, int batch, const Stream& stream) {
  // Without both embeddings cuFFT ignores the strides.
  int reals = size;
  int bins = size / 2 + 1;
  int* input = type == CUFFT_R2C ? &reals : &bins;
  int* output = type == CUFFT_R2C ? &bins : &reals;
  SHOAL_CHECKED(cufft().plan_many(&plan_, 1, &size, input, batch, 1, output, batch, 1, type, batch));
  const cufftResult status = cufft().set_stream(plan_, stream.get());
  if (status != CUFFT_SUCCESS) cufft().destroy(plan_);
  check(status, "cufftSetStream");
}

BatchedFft::~BatchedFft() { cufft().destroy(plan_); }

void BatchedFft::to_series(cufftComplex* spectrum, float* series) const {
  SHOAL_CHECKED(cufft().exec_c2r(plan_, spectrum, series));
}

void BatchedFft::to_spectrum(float* series, cufftComplex* spectrum) const {
  SHOAL_CHECKED(cufft().exec_r2c(plan_, series, spectrum));
}

}  // namespace shoal::kernels::cuda
