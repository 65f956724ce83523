// Whether a job runs on GPUs, on which, and by which paths.
#pragma once

#include <set>

#include "host/core/message.hpp"
#include "host/engine/device_list.hpp"
#include "host/engine/workload.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal {

/// What a job needs of its back end. It is the same on every rank and shard, so that all choose alike.
struct Demand {
  std::optional<Workload> workload;  ///< of the whole job; without it, "auto" takes one GPU if it can
  std::set<KernelVariant> variants{KernelVariant()};
  std::string begun_on;     ///< the Backend::arithmetic() of the stored work that the job resumes
  bool is_a_check = false;  ///< the job itself checks the device, so the self-test is skipped

  static Demand of(const std::vector<TaskSize>& sizes);
};

/// Thrown when the user asked for a GPU and none can be used.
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
  std::set<kernels::cuda::Path> paths;  ///< the paths that the job takes
  std::string why_none;                 ///< the reason, if "auto" chose the CPU
  Names problems;                       ///< why GPUs that are present were not used

  [[nodiscard]] bool takes(kernels::cuda::Path path) const { return paths.contains(path); }
  /// The paths as BackendFacts spells them. Empty if the job runs on the CPU.
  [[nodiscard]] std::string path_names() const;
};

/// Why a GPU cannot be used.
struct DeviceFault {
  std::string reason;
  bool is_sticky = false;  ///< see DeviceError
};

/// The path that a task of this variant takes.
kernels::cuda::Path path_of(const KernelVariant& variant, std::optional<kernels::cuda::Path> named);

/// Starts the device, and runs a small fixed experiment of each variant on it. Returns no fault if all agree
/// with the reference back end.
std::optional<DeviceFault> run_self_test(int device, const std::set<KernelVariant>& variants,
                                         std::optional<kernels::cuda::Path> named);

/// Makes no call to CUDA if the job is better off on the CPU than on H100s. Throws NoGpu.
GpuChoice choose_gpus(const Execution& execution, const Demand& demand, const Placement& placement);

}  // namespace shoal
