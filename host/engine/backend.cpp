#include "host/engine/backend.hpp"

#include <fstream>
#include <utility>

#include "host/core/parallel.hpp"
#include "host/core/text.hpp"
#include "kernels/cuda/engine.hpp"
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

}  // namespace

Backend::Backend(const Context& context, int place)
    : instruction_set(kernels::cpu::find_instruction_set(context.instruction_set)),
      threads(thread_count(context.execution.threads)),
      batch_(context.execution.batch) {
  const std::string& wanted = context.execution.backend;
  if (!is_among({"auto", "cpu", "cuda", "reference"}, wanted))
    throw input_error("--backend \"{}\" is unknown. Choose auto, cpu, cuda or reference.", wanted);
  if (batch_ < 0)
    throw input_error("--batch {} is not allowed. Give a positive number, or leave it out.", batch_);
  if (wanted == "reference") kind = BackendKind::reference;
  if (wanted == "auto" || wanted == "cuda") choose_device(context.execution, place);
}

void Backend::choose_device(const Execution& execution, int place) {
  const kernels::cuda::Availability gpus = kernels::cuda::availability();
  if (gpus.devices == 0 && (execution.backend == "cuda" || execution.device >= 0))
    throw RunError(fmt::format("the cuda back end is not available: {}. Use --backend cpu.", gpus.reason));
  if (execution.device >= gpus.devices) {
    throw input_error("--device {} does not exist. The GPUs here are numbered 0 to {}.", execution.device,
                      gpus.devices - 1);
  }
  why_not_cuda = gpus.reason;
  if (gpus.devices == 0) return;
  kind = BackendKind::cuda;
  device_ = execution.device >= 0 ? execution.device : place % gpus.devices;
  tally_threads = std::exchange(threads, 1);
}

std::unique_ptr<kernels::Engine> Backend::make_engine() const {
  switch (kind) {
    case BackendKind::reference: return kernels::reference::make_engine();
    case BackendKind::cpu: return kernels::cpu::make_engine(instruction_set);
    case BackendKind::cuda: return kernels::cuda::make_engine({.device = device_, .batch = batch_});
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
  BackendFacts facts{.backend = name_of(kind), .threads = threads, .why_not_cuda = why_not_cuda};
  facts.hardware = kind == BackendKind::cuda ? kernels::cuda::describe_device(device_) : processor_name();
  if (kind == BackendKind::cpu) facts.instruction_set = instruction_set.name;
  if (kind == BackendKind::cuda) facts.device = device_;
  return facts;
}

}  // namespace shoal
