// The fused path's kernels and their launches.
#include <algorithm>

#include "kernels/cuda/device.hpp"
#include "kernels/cuda/fused/harvest.cuh"
#include "kernels/cuda/fused/persistent_kernel.cuh"
#include "kernels/cuda/fused/reduction.cuh"
#include "kernels/cuda/fused/windows.cuh"

namespace shoal::kernels::cuda::fused {

__global__ void __launch_bounds__(warp_size) describe_windows(const __grid_constant__ Pass pass) {
  describe_span(pass);
}

__global__ void __launch_bounds__(warp_size) reduce_replicates(const __grid_constant__ Pass pass) {
  extern __shared__ float sorted[];  // NOLINT(modernize-avoid-c-arrays): CUDA's form for a size set at launch
  reduce_segment(pass, sorted);
}

__global__ void __launch_bounds__(warp_size) draw_trial_series(const __grid_constant__ HarvestPass pass) {
  lay_out_series(pass);
}

template <class Stock>
__global__ void __launch_bounds__(warp_size)
    run_scenarios(const __grid_constant__ HarvestPass pass, Bits first_block) {
  extern __shared__ float space[];  // NOLINT(modernize-avoid-c-arrays): CUDA's form for a size set at launch
  run_block_of_rules<Stock>(pass, first_block + blockIdx.x, space);
}

namespace {

auto scenario_kernel(bool has_ages) {
  return has_ages ? run_scenarios<AgeStructuredStock<1, LaneScratch>> : run_scenarios<ProductionStock<1>>;
}

template <class... Parameters>
const void* address_of(void (*kernel)(Parameters...)) {
  return reinterpret_cast<const void*>(kernel);
}

struct Grid {
  unsigned blocks;
  unsigned threads;
  std::size_t shared_bytes = 0;
};

template <class... Parameters>
void launch(void (*kernel)(Parameters...), Grid grid, cudaStream_t stream, Parameters... arguments) {
  std::array<void*, sizeof...(arguments)> places{&arguments...};
  check(cudaLaunchKernel(address_of(kernel), dim3(grid.blocks), dim3(grid.threads), places.data(),
                         grid.shared_bytes, stream),
        "cudaLaunchKernel");
}

}  // namespace

const LaunchVariant& default_launch_variant() {
  // Three blocks of 128 threads leave each thread 168 registers.
  static const LaunchVariant variant = launch_variant<128, 3>();
  return variant;
}

int load_kernels(const LaunchVariant& variant) {
  for (const void* kernel :
       {address_of(variant.for_200_years), address_of(variant.for_150_years), address_of(describe_windows),
        address_of(reduce_replicates), address_of(draw_trial_series), address_of(scenario_kernel(false)),
        address_of(scenario_kernel(true))}) {
    cudaFuncAttributes attributes{};
    SHOAL_CHECKED(cudaFuncGetAttributes(&attributes, kernel));
  }
  int blocks = 0;
  SHOAL_CHECKED(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&blocks, address_of(variant.for_200_years),
                                                              variant.block_threads, 0));
  return std::max(blocks, 1);
}

void launch_attempts(const LaunchVariant& variant, const Pass& pass, const Sketch& sketch, int blocks,
                     bool resumes, cudaStream_t stream) {
  launch(variant.kernel_for(pass.variant.years),
         {.blocks = static_cast<unsigned>(blocks), .threads = static_cast<unsigned>(variant.block_threads)},
         stream, pass, sketch, resumes);
}

void launch_reduction(const Pass& pass, cudaStream_t stream) {
  launch(describe_windows, {.blocks = (pass.items + span_items - 1) / span_items, .threads = warp_size},
         stream, pass);
  launch(reduce_replicates,
         {.blocks = pass.segments, .threads = warp_size, .shared_bytes = pass.most_slots * sizeof(float)},
         stream, pass);
}

void launch_trial_series(const HarvestPass& pass, cudaStream_t stream) {
  launch(draw_trial_series, {.blocks = pass.warps(), .threads = warp_size}, stream, pass);
}

void launch_scenarios(const HarvestPass& pass, std::uint32_t first_block, std::uint32_t blocks,
                      cudaStream_t stream) {
  launch(scenario_kernel(pass.setup.age_count > 0),
         {.blocks = blocks, .threads = warp_size, .shared_bytes = pass.shared_bytes()}, stream, pass,
         first_block);
}

}  // namespace shoal::kernels::cuda::fused
