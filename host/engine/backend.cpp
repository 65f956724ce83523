#include "host/engine/backend.hpp"

#include <fstream>

#include "kernels/reference/engine.hpp"

namespace shoal {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return clean_text(line.substr(line.find(':') + 1));
  }
  return "unknown processor";
}

/// Names each model once, so that the parts of a job compare equal whatever their number of GPUs.
std::string gpu_models(const std::vector<int>& devices) {
  Names models;
  for (const int device : devices) {
    std::string model = kernels::cuda::device_name(device);
    if (!is_among(models, model)) models.push_back(std::move(model));
  }
  return joined(models, " and ");
}

}  // namespace

Backend::Backend(const Context& context, const Demand& demand, const Placement& placement)
    : instruction_set(kernels::cpu::find_instruction_set(context.instruction_set)),
      threads(thread_count(context.execution.threads)),
      batch_(context.execution.batch) {
  const std::string& wanted = context.execution.backend;
  if (!is_among({"auto", "cpu", "cuda", "reference"}, wanted))
    throw input_error("{} is unknown. Choose auto, cpu, cuda or reference.",
                      given_option("--backend", wanted));
  if (batch_ < 0) {
    const std::string given = std::to_string(batch_);
    throw input_error("{} is not allowed. Give a positive number, or leave it out.",
                      for_shell("--batch " + given, option("--batch", given)));
  }
  if (wanted == "reference") kind = BackendKind::reference;
  gpu = choose_gpus(context.execution, demand, placement);
  if (gpu.devices.empty()) return;
  kind = BackendKind::cuda;
  // With two engines, one keeps a device busy while the other prepares tasks or collects results. But the
  // memory may hold only one cuFFT batch of the size that the user gave.
  const int engines = batch_ > 0 && gpu.takes(kernels::cuda::Path::cufft) ? 1 : 2;
  const auto gpus = static_cast<int>(gpu.devices.size());
  preparing_threads = (threads + gpus - 1) / gpus;
  threads = engines * gpus;
}

std::unique_ptr<kernels::Engine> Backend::make_engine(std::size_t worker) const {
  switch (kind) {
    case BackendKind::reference: return kernels::reference::make_engine();
    case BackendKind::cpu: return kernels::cpu::make_engine(instruction_set);
    case BackendKind::cuda:
      return kernels::cuda::make_engine(
          {.device = gpu.devices[worker % gpu.devices.size()],
           .batch = batch_,
           .path = gpu.takes(kernels::cuda::Path::fused) ? gpu.named_path : kernels::cuda::Path::cufft});
  }
  SHOAL_UNREACHABLE();
}

// A chunk takes about a tenth of a second, so that checkpoints and progress are not kept waiting.
double Backend::largest_chunk() const {
  switch (kind) {
    case BackendKind::reference: return 0x1p10;
    case BackendKind::cpu: return 0x1p16;
    case BackendKind::cuda: return 0x1p22;
  }
  SHOAL_UNREACHABLE();
}

// On a CPU a small chunk wastes only its last few part-filled vectors; a GPU needs long ones.
double Backend::smallest_chunk() const { return largest_chunk() / (kind == BackendKind::cuda ? 4 : 32); }

std::string Backend::arithmetic() const {
  const bool lacks_fma = kind == BackendKind::cpu && !kernels::cpu::fuses_multiply_add(instruction_set);
  return lacks_fma ? "cpu without FMA" : name_of(kind);
}

BackendFacts Backend::describe() const {
  BackendFacts facts{.backend = name_of(kind),
                     .threads = threads,
                     .why_not_cuda = gpu.why_none,
                     .devices = gpu.devices,
                     .gpu_problems = gpu.problems};
  if (kind == BackendKind::cpu) facts.instruction_set = instruction_set.name;
  facts.hardware = kind == BackendKind::cuda ? gpu_models(gpu.devices) : processor_name();
  if (kind != BackendKind::cuda) return facts;
  facts.device = gpu.devices.front();
  if (gpu.takes(kernels::cuda::Path::cufft))
    facts.hardware += fmt::format(", cuFFT {}", kernels::cuda::cufft_version());
  facts.gpu_path = gpu.path_names();
  return facts;
}

}  // namespace shoal
