#include "host/engine/gpu_choice.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace shoal {
namespace {

using kernels::cuda::Path;

/// With more than this share of its work left on the host, a job stays on the CPU: whether the host would
/// keep a GPU busy has not been measured. That holds for calibration and power at 99
/// replicates a study.
constexpr double most_host_share = 0.1;

std::optional<Path> path_named(const std::string& name) {
  if (name == "auto") return std::nullopt;
  for (const Path path : {Path::fused, Path::cufft}) {
    if (name == name_of(path)) return path;
  }
  throw input_error("{} is unknown. Choose auto, fused or cufft.", given_option("--gpu-path", name));
}

std::set<Path> paths_for(const Demand& demand, std::optional<Path> named) {
  std::set<Path> paths;
  for (const KernelVariant& variant : demand.variants) {
    if (named == Path::fused && !variant.can_fuse) {
      throw input_error(
          "{} runs only jobs with years = 150 or 200, filter.on = \"series\" and at most {} stocks. "
          "Leave {} out, and the rest of this job takes the cufft path.",
          option("--gpu-path", "fused"), with_commas(kernels::cuda::most_fused_slots), option("--gpu-path"));
    }
    paths.insert(path_of(variant, named));
  }
  return paths;
}

class GpuChooser {
 public:
  GpuChooser(const Execution& execution, const Demand& demand, const Placement& placement, GpuChoice& choice)
      : demand_(demand),
        placement_(placement),
        choice_(choice),
        named_(execution),
        is_asked_for_(execution.backend == "cuda" || named_.any() || choice.named_path),
        cores_(placement.job_parts > 1 ? placement.assumed_cores : thread_count(execution.threads)) {
    if (demand.workload) work_ = demand.workload->one_of(placement.job_parts);
  }

  void choose() {
    if (!is_asked_for_ && kernels::cuda::is_built()) choice_.why_none = why_cpu_is_better();
    if (!choice_.why_none.empty()) return;
    try {
      find_devices();
    } catch (const kernels::cuda::DeviceError& error) {
      choice_.problems.push_back(error.cause);
    }
    if (!choice_.devices.empty()) return;
    if (choice_.why_none.empty()) choice_.why_none = joined(choice_.problems, "; ");
    if (is_asked_for_) throw NoGpu(choice_.why_none);
  }

 private:
  /// Returns an empty string if GPUs may be faster. It makes no call to CUDA, so a job that it leaves on the
  /// CPU never waits for the driver to start.
  [[nodiscard]] std::string why_cpu_is_better() const {
    if (demand_.begun_on == "cuda") return "";
    if (!demand_.begun_on.empty()) return "the job in this folder began there";
    if (!work_) return "";
    const double on_cpu = work_->seconds_on_cpu(cores_);
    if (on_cpu < Workload().seconds_on_gpus(std::array{1.0}, cores_))
      return "the job is too small to repay a GPU's start-up";
    if (work_->host_share() > most_host_share) return "too much of this job's work would stay on the CPU";
    // The GPUs are taken to be H100s.
    std::vector<double> speeds = placement_.job_parts > 1
                                     ? std::vector<double>(1, 1.0 / placement_.assumed_parts_per_gpu)
                                     : std::vector<double>(apparent_gpu_count(), 1.0);
    speeds.resize(work_->best_gpu_count(speeds, cores_));
    if (work_->seconds_on_gpus(speeds, cores_) < on_cpu) return "";
    return fmt::format("a GPU is not expected to finish this job sooner than {}", counted(cores_, "core"));
  }

  void find_devices() {
    const kernels::cuda::Availability gpus = kernels::cuda::availability();
    if (gpus.devices == 0) {
      choice_.why_none = gpus.reason;
      // Most machines have no driver, so that is not reported as a problem.
      if (gpus.has_driver) choice_.problems.push_back(gpus.reason);
      return;
    }
    const std::vector<int> own =
        named_.any() ? named_.among(gpus.devices) : placement_.own_devices(gpus.devices);
    const std::size_t wanted = named_.any() ? own.size() : count_worth_starting(own);
    if (wanted == 0) return;
    if (choice_.takes(Path::cufft)) kernels::cuda::cufft_version();

    std::deque<int> untried(own.begin(), own.end());
    while (!untried.empty() && choice_.devices.size() < wanted)
      take(untried, wanted - choice_.devices.size());
    if (named_.any()) return;
    // It is better to share another process's GPU than to have none.
    for (int step = 1; step < gpus.devices; ++step) {
      const int device = (own.front() + step) % gpus.devices;
      if (std::find(own.begin(), own.end(), device) == own.end()) untried.push_back(device);
    }
    while (!untried.empty() && choice_.devices.empty()) take(untried, 1);
  }

  /// How many of these GPUs to use, counted from the first. It is 0 if the CPU would be faster.
  std::size_t count_worth_starting(const std::vector<int>& devices) {
    if (!work_) return 1;
    std::vector<double> speeds;
    speeds.reserve(devices.size());
    for (const int device : devices)
      speeds.push_back(relative_gpu_speed(kernels::cuda::peak_multiply_adds(device)));
    speeds.resize(work_->best_gpu_count(speeds, cores_));
    const bool may_decline = !is_asked_for_ && demand_.begun_on.empty() && placement_.job_parts == 1;
    if (!may_decline || work_->seconds_on_gpus(speeds, cores_) < work_->seconds_on_cpu(cores_))
      return speeds.size();
    choice_.problems.push_back(fmt::format("the {} is not expected to finish this job sooner than {}",
                                           kernels::cuda::device_name(devices.front()),
                                           counted(cores_, "core")));
    return 0;
  }

  /// Runs the self-test on up to `count` devices from the front of the list, and keeps those that pass.
  void take(std::deque<int>& untried, std::size_t count) {
    const auto end = untried.begin() + static_cast<std::ptrdiff_t>(std::min(count, untried.size()));
    const std::vector<int> devices(untried.begin(), end);
    untried.erase(untried.begin(), end);
    // A crash on one GPU can end CUDA for the whole process, so those that had passed must pass again.
    if (add_those_that_pass(devices)) add_those_that_pass(std::exchange(choice_.devices, {}));
  }

  /// Runs the self-test on these devices in parallel. Returns whether one of them crashed.
  bool add_those_that_pass(const std::vector<int>& devices) {
    const std::set<KernelVariant> variants =
        demand_.is_a_check ? std::set<KernelVariant>() : demand_.variants;
    std::vector<std::optional<DeviceFault>> faults(devices.size());
    Team().silent(static_cast<int>(devices.size())).for_each(devices.size(), [&](std::size_t i) {
      faults[i] = run_self_test(devices[i], variants, choice_.named_path);
    });
    bool has_crashed = false;
    for (std::size_t i = 0; i < devices.size(); ++i) {
      if (faults[i]) {
        choice_.problems.push_back(fmt::format("GPU {} cannot be used: {}", devices[i], faults[i]->reason));
        has_crashed = has_crashed || faults[i]->is_sticky;
      } else {
        choice_.devices.push_back(devices[i]);
      }
    }
    return has_crashed;
  }

  const Demand& demand_;
  const Placement& placement_;
  GpuChoice& choice_;
  NamedDevices named_;
  bool is_asked_for_;
  int cores_;
  std::optional<Workload> work_;  ///< this process's part of the job
};

}  // namespace

Demand Demand::of(const std::vector<TaskSize>& sizes) {
  Demand demand{.workload = Workload::of(sizes)};
  if (!sizes.empty()) demand.variants.clear();
  for (const TaskSize& size : sizes) demand.variants.insert(size.variant);
  return demand;
}

std::string GpuChoice::path_names() const {
  if (devices.empty()) return "";
  Names names;
  for (const Path path : paths) names.emplace_back(name_of(path));
  return joined(names, " and ");
}

GpuChoice choose_gpus(const Execution& execution, const Demand& demand, const Placement& placement) {
  GpuChoice choice{.named_path = path_named(execution.gpu_path)};
  if (execution.backend != "auto" && execution.backend != "cuda") {
    if (!choice.named_path) return choice;
    throw input_error("{} is for the cuda back end, not for {}. Leave one of them out.", option("--gpu-path"),
                      execution.backend);
  }
  choice.paths = paths_for(demand, choice.named_path);
  GpuChooser(execution, demand, placement, choice).choose();
  return choice;
}

}  // namespace shoal
