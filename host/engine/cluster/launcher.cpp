#include <cstdlib>

#include "host/engine/cluster/cluster.hpp"

namespace shoal {

int launched_tasks() {
  // SLURM_NTASKS is set in a batch script too; the step's count is set only under srun.
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(name)) return static_cast<int>(std::strtol(value, nullptr, 10));
  }
  return 1;
}

}  // namespace shoal
