// cuFFT, over FFTW.
#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>

#include "kernels/cuda/cufft/api.hpp"
#include "kernels/cuda/engine.hpp"
#include "tests/kernels/cuda/stand_in/stand_in.hpp"

namespace shoal::test {
namespace {

struct FakePlan {
  bool allocates_itself = true;
  std::optional<cufftType> type;
  int size = 0;
  std::size_t batch = 0;
  fftwf_plan fftw = nullptr;
  cudaStream_t stream = nullptr;
  void* work_area = nullptr;

  [[nodiscard]] std::size_t real_bytes() const { return size * batch * sizeof(float); }
  [[nodiscard]] std::size_t bin_bytes() const { return (size / 2 + 1) * batch * sizeof(cufftComplex); }
};

std::map<cufftHandle, FakePlan>& plans() {
  static std::map<cufftHandle, FakePlan> alive;
  return alive;
}

cufftResult cufft_outcome(bool is_valid = true) {
  return fake::outcome(is_valid) == cudaSuccess ? CUFFT_SUCCESS : CUFFT_INVALID_VALUE;
}

cufftResult create(cufftHandle* handle) {
  const auto held = fake::lock();
  if (const cufftResult status = cufft_outcome(); status != CUFFT_SUCCESS) return status;
  *handle = static_cast<cufftHandle>(++stand_in().plans_made);
  plans()[*handle] = {};
  ++stand_in().plans_alive;
  return CUFFT_SUCCESS;
}

cufftResult set_auto_allocation(cufftHandle handle, int allocates) {
  const auto held = fake::lock();
  plans().at(handle).allocates_itself = allocates != 0;
  return cufft_outcome();
}

cufftResult make_plan_many(cufftHandle handle, int rank, int* size, int* input_embed, int input_stride,
                           int input_distance, int* output_embed, int output_stride, int output_distance,
                           cufftType type, int batch, std::size_t* work_bytes) {
  const auto held = fake::lock();
  FakePlan& plan = plans().at(handle);
  const bool is_valid = !plan.allocates_itself && rank == 1 && input_embed != nullptr &&
                        output_embed != nullptr && input_stride == batch && output_stride == batch &&
                        input_distance == 1 && output_distance == 1 &&
                        (type == CUFFT_R2C || type == CUFFT_C2R) &&
                        *(type == CUFFT_R2C ? input_embed : output_embed) >= *size &&
                        *(type == CUFFT_R2C ? output_embed : input_embed) > *size / 2;
  if (const cufftResult status = cufft_outcome(is_valid); status != CUFFT_SUCCESS) return status;
  if (batch > stand_in().largest_plan) return CUFFT_INTERNAL_ERROR;
  std::vector<float> reals(static_cast<std::size_t>(*size) * batch);
  std::vector<float> bins(static_cast<std::size_t>(*size + 2) * batch);
  auto* spectrum = reinterpret_cast<fftwf_complex*>(bins.data());
  constexpr unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;
  plan.type = type;
  plan.size = *size;
  plan.batch = batch;
  plan.fftw = type == CUFFT_R2C ? fftwf_plan_many_dft_r2c(1, size, batch, reals.data(), input_embed, batch, 1,
                                                          spectrum, output_embed, batch, 1, flags)
                                : fftwf_plan_many_dft_c2r(1, size, batch, spectrum, input_embed, batch, 1,
                                                          reals.data(), output_embed, batch, 1, flags);
  *work_bytes = plan.bin_bytes();
  return CUFFT_SUCCESS;
}

cufftResult set_stream(cufftHandle handle, cudaStream_t stream) {
  const auto held = fake::lock();
  plans().at(handle).stream = stream;
  return cufft_outcome();
}

cufftResult set_work_area(cufftHandle handle, void* area) {
  const auto held = fake::lock();
  plans().at(handle).work_area = area;
  return cufft_outcome();
}

/// Unset memory holds NaN, so that is refused too.
bool can_execute(const FakePlan& plan, cufftType type, const float* reals, const cufftComplex* bins) {
  ptx::GlobalMemory& memory = fake::memory();
  if (plan.type != type || !fake::is_stream(plan.stream) ||
      reinterpret_cast<std::uintptr_t>(reals) % sizeof(cufftComplex) != 0 ||
      memory.find(reals, plan.real_bytes()) == nullptr || memory.find(bins, plan.bin_bytes()) == nullptr ||
      memory.find(plan.work_area, plan.bin_bytes()) == nullptr) {
    return false;
  }
  const float* input = type == CUFFT_R2C ? reals : &bins->x;
  const std::size_t count = (type == CUFFT_R2C ? plan.real_bytes() : plan.bin_bytes()) / sizeof(float);
  return std::all_of(input, input + count, [](float value) { return std::isfinite(value); });
}

/// The least that a transform can move is one pass over its input and its output.
void count_transform(const FakePlan& plan) {
  stand_in().counts["cuFFT"].bytes += plan.real_bytes() + plan.bin_bytes();
  stand_in().work_areas.insert(plan.work_area);
}

cufftResult exec_c2r(cufftHandle handle, cufftComplex* bins, cufftReal* reals) {
  const auto held = fake::lock();
  const FakePlan& plan = plans().at(handle);
  if (cufft_outcome(can_execute(plan, CUFFT_C2R, reals, bins)) != CUFFT_SUCCESS) return CUFFT_EXEC_FAILED;
  const std::size_t last = plan.size / 2 * plan.batch;
  for (std::size_t lane = 0; lane < plan.batch; ++lane) {
    if (bins[lane].y != 0 || (plan.size % 2 == 0 && bins[last + lane].y != 0)) return CUFFT_INVALID_VALUE;
    bins[5 * plan.batch + lane].x *= 1 + stand_in().planted_error;
  }
  fftwf_execute_dft_c2r(plan.fftw, reinterpret_cast<fftwf_complex*>(bins), reals);
  std::memset(bins, 0xFF, plan.bin_bytes());  // cuFFT destroys its input; this makes it NaN.
  fake::memory().mark_set(reals, plan.real_bytes());
  count_transform(plan);
  ++stand_in().syntheses;
  return static_cast<cufftResult>(stand_in().cufft_status);
}

cufftResult exec_r2c(cufftHandle handle, cufftReal* reals, cufftComplex* bins) {
  const auto held = fake::lock();
  const FakePlan& plan = plans().at(handle);
  if (cufft_outcome(can_execute(plan, CUFFT_R2C, reals, bins)) != CUFFT_SUCCESS) return CUFFT_EXEC_FAILED;
  fftwf_execute_dft_r2c(plan.fftw, reals, reinterpret_cast<fftwf_complex*>(bins));
  fake::memory().mark_set(bins, plan.bin_bytes());
  count_transform(plan);
  return CUFFT_SUCCESS;
}

cufftResult destroy(cufftHandle handle) {
  const auto held = fake::lock();
  fftwf_destroy_plan(plans().at(handle).fftw);
  plans().erase(handle);
  --stand_in().plans_alive;
  return CUFFT_SUCCESS;
}

cufftResult get_version(int* version) {
  const auto held = fake::lock();
  *version = 0;
  return CUFFT_SUCCESS;
}

}  // namespace
}  // namespace shoal::test

const shoal::kernels::cuda::CufftApi& shoal::kernels::cuda::cufft() {
  static const CufftApi api{.create = test::create,
                            .set_auto_allocation = test::set_auto_allocation,
                            .make_plan_many = test::make_plan_many,
                            .set_work_area = test::set_work_area,
                            .set_stream = test::set_stream,
                            .exec_c2r = test::exec_c2r,
                            .exec_r2c = test::exec_r2c,
                            .destroy = test::destroy,
                            .get_version = test::get_version};
  if (!test::stand_in().has_cufft) throw DeviceError("cuFFT could not be loaded");
  return api;
}
