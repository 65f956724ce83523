#include "kernels/cuda/cufft/plans.hpp"

#include <algorithm>

namespace shoal::kernels::cuda {
namespace {

/// cuFFT has no function that names its errors. A code that is not listed here is given as a number.
std::string status_name(cufftResult status) {
  switch (status) {
    case CUFFT_INVALID_PLAN: return "CUFFT_INVALID_PLAN";
    case CUFFT_ALLOC_FAILED: return "CUFFT_ALLOC_FAILED";
    case CUFFT_INVALID_TYPE: return "CUFFT_INVALID_TYPE";
    case CUFFT_INVALID_VALUE: return "CUFFT_INVALID_VALUE";
    case CUFFT_INTERNAL_ERROR: return "CUFFT_INTERNAL_ERROR";
    case CUFFT_EXEC_FAILED: return "CUFFT_EXEC_FAILED";
    case CUFFT_SETUP_FAILED: return "CUFFT_SETUP_FAILED";
    case CUFFT_INVALID_SIZE: return "CUFFT_INVALID_SIZE";
    case CUFFT_UNALIGNED_DATA: return "CUFFT_UNALIGNED_DATA";
    case CUFFT_INVALID_DEVICE: return "CUFFT_INVALID_DEVICE";
    case CUFFT_NO_WORKSPACE: return "CUFFT_NO_WORKSPACE";
    case CUFFT_NOT_IMPLEMENTED: return "CUFFT_NOT_IMPLEMENTED";
    case CUFFT_NOT_SUPPORTED: return "CUFFT_NOT_SUPPORTED";
#if CUFFT_VERSION >= 12000
    case CUFFT_MISSING_DEPENDENCY:
      return "CUFFT_MISSING_DEPENDENCY (cuFFT needs the libnvJitLink and libnvrtc of its own CUDA release)";
    case CUFFT_NVRTC_FAILURE: return "CUFFT_NVRTC_FAILURE";
    case CUFFT_NVJITLINK_FAILURE: return "CUFFT_NVJITLINK_FAILURE";
    case CUFFT_NVSHMEM_FAILURE: return "CUFFT_NVSHMEM_FAILURE";
#endif
    default: return "cuFFT's status " + std::to_string(status);
  }
}

/// cuFFT reports the crash of an earlier kernel as a failure of its own. The runtime names the real cause,
/// and that is thrown instead.
std::string failure_of(cufftResult status, std::string_view call) {
  SHOAL_CHECKED(cudaDeviceSynchronize());
  return std::string(call) + " failed: " + status_name(status);
}

/// In making a plan, cuFFT reports a lack of memory in either of two ways.
void check_planning(cufftResult status, std::string_view call) {
  if (status == CUFFT_ALLOC_FAILED || status == CUFFT_INTERNAL_ERROR) {
    cudaGetLastError();
    throw OutOfDeviceMemory(failure_of(status, call));
  }
  check(status, call);
}

}  // namespace

void check(cufftResult status, std::string_view call) {
  if (status != CUFFT_SUCCESS) throw DeviceError(failure_of(status, call));
}

BatchedFft::BatchedFft(const FftShape& shape, const Stream& stream) {
  check_planning(cufft().create(&plan_), "cufftCreate");
  try {
    plan(shape, stream);
  } catch (...) {
    cufft().destroy(plan_);
    throw;
  }
}

void BatchedFft::plan(FftShape shape, const Stream& stream) {
  // Without both embeddings cuFFT ignores the strides.
  int reals = shape.size;
  int bins = shape.size / 2 + 1;
  int* input = shape.type == CUFFT_R2C ? &reals : &bins;
  int* output = shape.type == CUFFT_R2C ? &bins : &reals;
  check(cufft().set_auto_allocation(plan_, 0), "cufftSetAutoAllocation");
  check_planning(cufft().make_plan_many(plan_, 1, &shape.size, input, shape.batch, 1, output, shape.batch, 1,
                                        shape.type, shape.batch, &work_bytes_),
                 "cufftMakePlanMany");
  check(cufft().set_stream(plan_, stream.get()), "cufftSetStream");
}

BatchedFft::~BatchedFft() { cufft().destroy(plan_); }

void BatchedFft::use_work_area(void* area) const {
  check(cufft().set_work_area(plan_, area), "cufftSetWorkArea");
}

void BatchedFft::to_series(cufftComplex* spectrum, float* series) const {
  check(cufft().exec_c2r(plan_, spectrum, series), "cufftExecC2R");
}

void BatchedFft::to_spectrum(float* series, cufftComplex* spectrum) const {
  check(cufft().exec_r2c(plan_, series, spectrum), "cufftExecR2C");
}

void FftPlans::prepare(const std::set<FftShape>& shapes) {
  stream_.wait();
  std::size_t work_bytes = 1;
  for (const FftShape& shape : shapes)
    work_bytes = std::max(work_bytes, plans_.try_emplace(shape, shape, stream_).first->second.work_bytes());
  work_area_.reserve(work_bytes);
  for (const FftShape& shape : shapes) plans_.at(shape).use_work_area(work_area_.get());
}

}  // namespace shoal::kernels::cuda
