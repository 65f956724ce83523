#pragma once

#include <vector>

#include "kernels/cuda/fused/pass.hpp"

namespace shoal::kernels::cuda::fused {

/// The default, and then those that only the GPU kit holds.
const std::vector<LaunchVariant>& all_launch_variants();

}  // namespace shoal::kernels::cuda::fused
