#pragma once

#include <string>

namespace shoal {

/// Where the simulation runs. For one back end, the results do not depend on the thread count.
struct Execution {
  std::string backend = "auto";  ///< "auto", "cpu", "cuda" or "reference"
  int threads = 0;               ///< 0 for every core
  int device = -1;               ///< the GPU; -1 for the first, or under MPI the rank's own
  int batch = 0;                 ///< attempts in one round on the GPU; 0 to choose from its free memory
};

}  // namespace shoal
