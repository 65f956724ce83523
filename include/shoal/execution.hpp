#pragma once

#include <string>

namespace shoal {

/// Where the simulation runs. For one back end, the results do not depend on the thread count.
struct Execution {
  std::string backend = "auto";  ///< "auto", "cpu", "cuda" or "reference"
  int threads = 0;               ///< 0 for every core
  int device = -1;               ///< the GPU; -1 for the first, or under MPI the rank's own
  int batch = 0;  ///< attempts that are under way at once on the GPU; 0 to choose from the device
  std::string gpu_path = "auto";  ///< "auto", "fused" or "cufft"
};

}  // namespace shoal
