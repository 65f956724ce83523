#include "tools/gpu_kit/probe/launch_variants.hpp"

#include "kernels/cuda/fused/persistent_kernel.cuh"

namespace shoal::kernels::cuda::fused {

// A multiprocessor has 65,536 registers, so these allow a thread 128, 96, 168, 128, 168 and 96. Blocks of
// 256 threads would need more than the 48 kB of shared memory that a kernel may declare. The default must not
// be listed here too, or two files would define its kernels.
const std::vector<LaunchVariant>& all_launch_variants() {
  static const std::vector<LaunchVariant> variants{
      default_launch_variant(), launch_variant<128, 4>(), launch_variant<128, 5>(), launch_variant<64, 6>(),
      launch_variant<64, 8>(),  launch_variant<192, 2>(), launch_variant<192, 3>()};
  return variants;
}

}  // namespace shoal::kernels::cuda::fused
