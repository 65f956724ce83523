// A GPU is not trusted until it has run a few replicates as the CPU does.
#pragma once

#include <span>

#include "kernels/cuda/engine.hpp"

namespace shoal {

/// Why the device cannot be trusted on these paths; empty if it can.
std::string why_untrusted(int device, std::span<const kernels::cuda::Path> paths);

}  // namespace shoal
