// The GPUs that a user names, and those that a process takes when none is named.
#pragma once

#include <vector>

#include "shoal/execution.hpp"

namespace shoal {

struct NamedDevices {
  bool is_all = false;
  std::vector<int> numbers;

  /// Parses --device, and throws InputError if it is malformed. It makes no call to CUDA.
  explicit NamedDevices(const Execution& execution);

  [[nodiscard]] bool any() const { return is_all || !numbers.empty(); }
  /// Lists the named devices on a machine with this many GPUs. Throws InputError if one does not exist.
  [[nodiscard]] std::vector<int> among(int gpus) const;
};

/// How many GPUs this process appears to have, from CUDA_VISIBLE_DEVICES or else from /dev, and at least 1.
/// Only the driver knows for sure, but this function avoids starting it.
int apparent_gpu_count();

/// A process among the others of its job: MPI ranks, shards, or the tasks of a launcher.
struct Placement {
  int index = 0;    ///< among the processes that may share this node's GPUs
  int sharers = 1;  ///< the number of those processes
  /// The parts into which the job is split. If there are several, each must choose the same back end.
  int job_parts = 1;
  /// With several parts, "auto" uses these two figures in place of each part's own cores and GPUs.
  int assumed_cores = 32;
  int assumed_parts_per_gpu = 1;

  /// This process's share of the node's GPUs, and at least one.
  [[nodiscard]] std::vector<int> own_devices(int gpus) const;
};

}  // namespace shoal
