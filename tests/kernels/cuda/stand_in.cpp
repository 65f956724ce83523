#include "tests/kernels/cuda/stand_in.hpp"

#include <cuda_runtime_api.h>
#include <fftw3.h>

#include <cmath>
#include <cstdlib>
#include <cstring>
#include <map>
#include <vector>

#include "kernels/cuda/cufft_api.hpp"
#include "shoal/error.hpp"

namespace shoal::test {
namespace {

struct FakePlan {
  cufftType type;
  int size;
  std::size_t batch;
  fftwf_plan fftw;
  bool has_stream = false;
};

std::map<const char*, std::size_t>& blocks() {
  static std::map<const char*, std::size_t> sizes;
  return sizes;
}

std::map<cufftHandle, FakePlan>& plans() {
  static std::map<cufftHandle, FakePlan> alive;
  return alive;
}

bool is_device_memory(const void* pointer, std::size_t bytes) {
  const auto* start = static_cast<const char*>(pointer);
  const auto after = blocks().upper_bound(start);
  return after != blocks().begin() && start + bytes <= std::prev(after)->first + std::prev(after)->second;
}

bool fails_now() { return stand_in().calls_before_failure-- == 0; }
cudaError_t outcome(bool is_valid = true) {
  return fails_now() || !is_valid ? cudaErrorInvalidValue : cudaSuccess;
}

cufftResult plan_many(cufftHandle* handle, int rank, int* size, int* input_embed, int input_stride,
                      int input_distance, int* output_embed, int output_stride, int output_distance,
                      cufftType type, int batch) {
  const bool is_valid = rank == 1 && input_embed != nullptr && output_embed != nullptr &&
                        input_stride == batch && output_stride == batch && input_distance == 1 &&
                        output_distance == 1 && (type == CUFFT_R2C || type == CUFFT_C2R) &&
                        *(type == CUFFT_R2C ? input_embed : output_embed) >= *size &&
                        *(type == CUFFT_R2C ? output_embed : input_embed) > *size / 2;
  if (fails_now() || !is_valid) return CUFFT_INVALID_VALUE;
  std::vector<float> reals(static_cast<std::size_t>(*size) * batch);
  std::vector<float> bins(static_cast<std::size_t>(*size + 2) * batch);
  auto* spectrum = reinterpret_cast<fftwf_complex*>(bins.data());
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;
  *handle = static_cast<cufftHandle>(++stand_in().plans_made);
  plans()[*handle] = {type, *size, static_cast<std::size_t>(batch),
                      type == CUFFT_R2C
                          ? fftwf_plan_many_dft_r2c(1, size, batch, reals.data(), input_embed, batch, 1,
                                                    spectrum, output_embed, batch, 1, flags)
                          : fftwf_plan_many_dft_c2r(1, size, batch, spectrum, input_embed, batch, 1,
                                                    reals.data(), output_embed, batch, 1, flags)};
  ++stand_in().plans_alive;
  return CUFFT_SUCCESS;
}

bool can_execute(cufftHandle handle, cufftType type, const float* reals, const cufftComplex* bins) {
  if (fails_now() || !plans().contains(handle)) return false;
  const FakePlan& plan = plans().at(handle);
  const std::size_t real_count = plan.size * plan.batch;
  const std::size_t bin_floats = 2 * plan.batch * (plan.size / 2 + 1);
  if (plan.type != type || !plan.has_stream ||
      reinterpret_cast<std::uintptr_t>(reals) % sizeof(cufftComplex) != 0 ||
      !is_device_memory(reals, real_count * sizeof(float)) ||
      !is_device_memory(bins, bin_floats * sizeof(float))) {
    return false;
  }
  const float* input = type == CUFFT_R2C ? reals : &bins->x;
  for (std::size_t i = 0; i < (type == CUFFT_R2C ? real_count : bin_floats); ++i) {
    if (!std::isfinite(input[i])) return false;
  }
  return true;
}

cufftResult exec_c2r(cufftHandle handle, cufftComplex* bins, cufftReal* reals) {
  if (!can_execute(handle, CUFFT_C2R, reals, bins)) return CUFFT_EXEC_FAILED;
  const FakePlan& plan = plans().at(handle);
  const std::size_t last = plan.size / 2 * plan.batch;
  for (std::size_t lane = 0; lane < plan.batch; ++lane) {
    if (bins[lane].y != 0 || (plan.size % 2 == 0 && bins[last + lane].y != 0)) return CUFFT_INVALID_VALUE;
    bins[5 * plan.batch + lane].x *= 1 + stand_in().planted_error;
  }
  fftwf_execute_dft_c2r(plan.fftw, reinterpret_cast<fftwf_complex*>(bins), reals);
  std::memset(bins, 0xFF,
              (last + plan.batch) * sizeof(cufftComplex));  // cuFFT destroys its input; this makes it NaN.
  ++stand_in().syntheses;
  return CUFFT_SUCCESS;
}

cufftResult exec_r2c(cufftHandle handle, cufftReal* reals, cufftComplex* bins) {
  if (!can_execute(handle, CUFFT_R2C, reals, bins)) return CUFFT_EXEC_FAILED;
  fftwf_execute_dft_r2c(plans().at(handle).fftw, reals, reinterpret_cast<fftwf_complex*>(bins));
  return CUFFT_SUCCESS;
}

cufftResult set_stream(cufftHandle handle, cudaStream_t stream) {
  plans().at(handle).has_stream = stream != nullptr;
  return fails_now() ? CUFFT_INVALID_PLAN : CUFFT_SUCCESS;
}

cufftResult destroy(cufftHandle handle) {
  fftwf_destroy_plan(plans().at(handle).fftw);
  plans().erase(handle);
  --stand_in().plans_alive;
  return CUFFT_SUCCESS;
}

cufftResult get_version(int* version) {
  *version = 0;
  return CUFFT_SUCCESS;
}

}  // namespace

StandIn& stand_in() {
  static StandIn state;
  return state;
}

}  // namespace shoal::test

using namespace shoal::test;  // NOLINT(google-build-using-namespace): the runtime's functions are global.

const shoal::kernels::cuda::CufftApi& shoal::kernels::cuda::cufft() {
  static const CufftApi api{plan_many, set_stream, exec_c2r, exec_r2c, destroy, get_version};
  if (!stand_in().has_cufft) throw RunError("cuFFT could not be loaded");
  return api;
}

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): NVIDIA's
// names.
const char* cudaGetErrorString(cudaError_t /*error*/) { return "refused by the stand-in"; }
cudaError_t cudaGetLastError() { return cudaSuccess; }
cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) { return cudaSuccess; }
cudaError_t cudaStreamSynchronize(cudaStream_t stream) { return outcome(stream != nullptr); }

cudaError_t cudaGetDeviceCount(int* count) {
  *count = stand_in().devices;
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int /*device*/) {
  *value = attribute == cudaDevAttrComputeCapabilityMajor ? 8 : 0;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  std::string("test stand-in, not a GPU").copy(static_cast<char*>(properties->name), sizeof properties->name);
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  stand_in().current_device = device;
  return outcome(device < stand_in().devices);
}

cudaError_t cudaStreamCreate(cudaStream_t* stream) {
  *stream = reinterpret_cast<cudaStream_t>(&stand_in());
  return outcome();
}

cudaError_t cudaMemGetInfo(std::size_t* free_bytes, std::size_t* total_bytes) {
  *total_bytes = stand_in().reported_memory > 0 ? stand_in().reported_memory : stand_in().memory;
  *free_bytes = *total_bytes - stand_in().bytes_in_use;
  return outcome();
}

cudaError_t cudaMalloc(void** pointer, std::size_t bytes) {
  if (fails_now()) return cudaErrorInvalidValue;
  if (stand_in().bytes_in_use + bytes > stand_in().memory) return cudaErrorMemoryAllocation;
  *pointer = std::memset(std::malloc(bytes), 0xFF, bytes);  // What is read before it is written is NaN.
  blocks()[static_cast<char*>(*pointer)] = bytes;
  stand_in().bytes_in_use += bytes;
  ++stand_in().allocations;
  return cudaSuccess;
}

cudaError_t cudaFree(void* pointer) {
  stand_in().bytes_in_use -= blocks().at(static_cast<char*>(pointer));
  blocks().erase(static_cast<char*>(pointer));
  std::free(pointer);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* pointer, int value, std::size_t bytes, cudaStream_t /*stream*/) {
  if (outcome(is_device_memory(pointer, bytes)) != cudaSuccess) return cudaErrorInvalidValue;
  std::memset(pointer, value, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  const bool downloads = kind == cudaMemcpyDeviceToHost;
  if (outcome(is_device_memory(from, bytes) == downloads && is_device_memory(to, bytes) != downloads) !=
      cudaSuccess)
    return cudaErrorInvalidValue;
  std::memcpy(to, from, bytes);
  stand_in().bytes_downloaded += downloads ? bytes : 0;
  return cudaSuccess;
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
