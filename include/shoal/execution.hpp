#pragma once

#include <string>

namespace shoal {

// NOLINTBEGIN(readability-redundant-member-init): with {}, a caller may omit a member under -Wextra
/// Where the simulation runs. For one back end, the results do not depend on the thread count.
struct Execution {
  std::string backend = "auto";  ///< "auto", "cpu", "cuda" or "reference"
  int threads = 0;               ///< 0 for every core
  int device = -1;               ///< one GPU; -1 leaves the choice to `devices`
  int batch = 0;  ///< attempts that are under way at once on the GPU; 0 to choose from the device
  std::string gpu_path = "auto";  ///< "auto", "fused" or "cufft"
  /// Several GPUs, as "all" or "0,2". If no GPU is named, a job takes as many as it is large enough to use.
  std::string devices{};
};
// NOLINTEND(readability-redundant-member-init)

}  // namespace shoal
