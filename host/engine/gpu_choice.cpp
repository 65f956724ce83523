#include "host/engine/gpu_choice.hpp"

#include <algorithm>

#include "host/engine/first_contact.hpp"

namespace shoal {
namespace {

using kernels::cuda::Path;

/// In series of 200 years. A laptop's cores make about this many in the second or so that a GPU is thought to
/// need for its start and its trial. It cannot depend on the threads, which differ among a job's shards.
constexpr double least_cost_for_gpu = 2e6;

std::optional<Path> path_named(const std::string& name) {
  if (name == "auto") return std::nullopt;
  for (const Path path : {Path::fused, Path::cufft}) {
    if (name == name_of(path)) return path;
  }
  throw input_error("--gpu-path \"{}\" is unknown. Choose auto, fused or cufft.", name);
}

std::vector<Path> paths_for(const Demand& demand, std::optional<Path> named) {
  if (named == Path::fused && demand.has_other_task) {
    throw input_error(
        "--gpu-path fused runs only tests with years = 150 or 200, filter.on = \"series\" and at most {} "
        "stocks, and no harvest rules. Leave --gpu-path out, and the rest of this job takes the cufft path.",
        with_commas(kernels::cuda::most_fused_slots));
  }
  if (named) return {*named};
  std::vector<Path> paths;
  if (demand.has_fusable_task) paths.push_back(Path::fused);
  if (demand.has_other_task) paths.push_back(Path::cufft);
  return paths;
}

/// For "auto". It starts no device, since that is the very cost to be spared.
std::string why_cpu_is_better(const Demand& demand) {
  if (demand.begun_on == "cuda") return "";
  if (!demand.begun_on.empty()) return "the job in this folder began there";
  return demand.cost < least_cost_for_gpu ? "the job is too small to repay a GPU's start-up" : "";
}

std::string why_no_cufft() {
  try {
    kernels::cuda::cufft_version();
    return "";
  } catch (const kernels::cuda::DeviceError& error) {
    return error.cause;
  }
}

/// Sets the device, or else adds why there is none.
void find_device(const Execution& execution, const Demand& demand, int place, bool is_asked_for,
                 GpuChoice& choice) {
  const auto objects = [&](const std::string& reason, const std::string& subject = "") {
    if (!reason.empty()) choice.objections.push_back(subject + reason);
    return !reason.empty();
  };
  if (objects(kernels::cuda::why_no_driver())) return;
  if (!is_asked_for && objects(why_cpu_is_better(demand))) return;
  const kernels::cuda::Availability gpus = kernels::cuda::availability();
  if (objects(gpus.reason)) return;
  if (execution.device >= gpus.devices) {
    throw input_error("--device {} does not exist. The GPUs here are numbered 0 to {}.", execution.device,
                      gpus.devices - 1);
  }
  if (choice.takes(Path::cufft) && objects(why_no_cufft())) return;
  const bool is_named = execution.device >= 0;
  for (int tried = 0; tried < (is_named ? 1 : gpus.devices) && !choice.device; ++tried) {
    const int device = is_named ? execution.device : (place + tried) % gpus.devices;
    const std::string subject = fmt::format("GPU {} cannot be used: ", device);
    if (objects(kernels::cuda::why_unusable(device), subject)) continue;
    if (demand.is_a_check || !objects(why_untrusted(device, choice.paths), subject)) choice.device = device;
  }
}

}  // namespace

Demand Demand::of(const std::vector<TaskSize>& sizes) {
  Demand demand{.cost = 0, .has_fusable_task = false};
  for (const TaskSize& size : sizes) {
    demand.cost += size.cost * static_cast<double>(size.replicates);
    (size.can_fuse ? demand.has_fusable_task : demand.has_other_task) = true;
  }
  return demand;
}

bool GpuChoice::takes(Path path) const { return std::find(paths.begin(), paths.end(), path) != paths.end(); }

std::string GpuChoice::path_names() const {
  if (!device) return "";
  Names names;
  for (const Path path : paths) names.emplace_back(name_of(path));
  return joined(names, " and ");
}

GpuChoice choose_gpu(const Execution& execution, const Demand& demand, int place) {
  GpuChoice choice{.named_path = path_named(execution.gpu_path)};
  if (execution.backend != "auto" && execution.backend != "cuda") {
    if (!choice.named_path) return choice;
    throw input_error("--gpu-path is for the cuda back end, not for {}. Leave one of them out.",
                      execution.backend);
  }
  choice.paths = paths_for(demand, choice.named_path);
  const bool is_asked_for = execution.backend == "cuda" || execution.device >= 0 || choice.named_path;
  find_device(execution, demand, place, is_asked_for, choice);
  if (!choice.device && is_asked_for) throw NoGpu(joined(choice.objections, "; "));
  return choice;
}

}  // namespace shoal
