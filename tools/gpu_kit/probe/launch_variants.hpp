#pragma once

#include <vector>

#include "kernels/cuda/fused/pass.hpp"

namespace shoal::kernels::cuda::fused {

/// Returns the default variant, followed by those that are compiled only for the GPU kit.
const std::vector<LaunchVariant>& all_launch_variants();

}  // namespace shoal::kernels::cuda::fused
