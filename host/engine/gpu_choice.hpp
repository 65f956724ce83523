// Whether a job runs on GPUs, on which, and by which paths.
#pragma once

#include <set>

#include "host/core/message.hpp"
#include "host/engine/device_list.hpp"
#include "host/engine/workload.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal {

/// What a back end is wanted for. It is the same on every rank and shard of a job, so that all choose alike.
struct Demand {
  std::optional<Workload> workload;  ///< of the whole job; without it, "auto" takes one GPU if it can
  std::set<KernelVariant> variants{KernelVariant()};
  std::string begun_on;     ///< the Backend::arithmetic() of stored work that the job carries on
  bool is_a_check = false;  ///< of the device itself, which therefore needs no trial

  static Demand of(const std::vector<TaskSize>& sizes);
};

/// A GPU was asked for, and none will do.
class NoGpu : public RunError {
 public:
  explicit NoGpu(const std::string& why)
      : RunError(marked_error<RunError>(
            fmt::format("the cuda back end is not available: {}. Use {}.", why, option("--backend", "cpu")))),
        reason(why) {}

  std::string reason;
};

struct GpuChoice {
  std::vector<int> devices;  ///< empty if the job runs on the CPU
  std::optional<kernels::cuda::Path> named_path;
  std::set<kernels::cuda::Path> paths;  ///< that the job takes
  std::string why_none;                 ///< the reason, if "auto" chose the CPU
  Names problems;                       ///< why GPUs that are present were not used

  [[nodiscard]] bool takes(kernels::cuda::Path path) const { return paths.contains(path); }
  /// As in BackendFacts; empty without a device.
  [[nodiscard]] std::string path_names() const;
};

/// Makes no call to CUDA if the job is better off on the CPU than on H100s. Throws NoGpu.
GpuChoice choose_gpus(const Execution& execution, const Demand& demand, const Placement& placement);

}  // namespace shoal
