// Whether a job runs on a GPU, on which, and by which paths.
#pragma once

#include "host/core/text.hpp"
#include "host/engine/job.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal {

/// What a back end is wanted for. It is the same on every rank and shard of a job, so that all choose alike.
struct Demand {
  double cost = infinity;  ///< of the whole job; see TaskSize
  bool has_fusable_task = true;
  bool has_other_task = false;
  std::string begun_on;     ///< the Backend::arithmetic() of stored work that the job carries on
  bool is_a_check = false;  ///< of the device itself, which therefore needs no trial

  static Demand of(const std::vector<TaskSize>& sizes);
};

/// A GPU was asked for, and none will do.
class NoGpu : public RunError {
 public:
  explicit NoGpu(const std::string& why)
      : RunError("the cuda back end is not available: " + why + ". Use --backend cpu."), reason(why) {}

  std::string reason;
};

struct GpuChoice {
  std::optional<int> device;
  std::optional<kernels::cuda::Path> named_path;
  std::vector<kernels::cuda::Path> paths;  ///< that the job takes
  Names objections;                        ///< to any GPU, or to each that was passed over

  [[nodiscard]] bool takes(kernels::cuda::Path path) const;
  /// As in BackendFacts; empty without a device.
  [[nodiscard]] std::string path_names() const;
};

/// `place` is the rank's number on its node, which picks the GPU to try first. Throws NoGpu.
GpuChoice choose_gpu(const Execution& execution, const Demand& demand, int place);

}  // namespace shoal
