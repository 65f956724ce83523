// A GPU is not trusted until it has run a few replicates as the CPU does.
#pragma once

#include <set>

#include "host/engine/kernel_variant.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal {

/// Why a GPU cannot be used.
struct DeviceFault {
  std::string reason;
  bool is_sticky = false;  ///< see DeviceError
};

/// The path that a task of this variant takes.
kernels::cuda::Path path_of(const KernelVariant& variant, std::optional<kernels::cuda::Path> named);

/// Starts the device, and runs a small fixed experiment of each variant on it. Returns no fault if all agree
/// with the reference back end.
std::optional<DeviceFault> try_device(int device, const std::set<KernelVariant>& variants,
                                      std::optional<kernels::cuda::Path> named);

}  // namespace shoal
