#include "host/engine/backend.hpp"

#include <omp.h>

#include <fstream>

#include "host/io/text.hpp"
#include "kernels/cpu/engine.hpp"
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

int thread_count(int requested) {
  if (requested < 0 || requested > max_threads) {
    throw input_error("--threads {} is not allowed. Give 1 to {}, or 0 for every core.", requested,
                      max_threads);
  }
  return requested > 0 ? requested : std::min(omp_get_max_threads(), max_threads);
}

Backend::Backend(const Execution& execution, int place)
    : name(execution.backend), threads(thread_count(execution.threads)), batch_(execution.batch) {
  if (name != "auto" && name != "cpu" && name != "cuda" && name != "reference") {
    throw input_error("--backend \"{}\" is unknown. Choose auto, cpu, cuda or reference.", name);
  }
  if (batch_ < 0)
    throw input_error("--batch {} is not allowed. Give a positive number, or leave it out.", batch_);
  if (name == "auto" || name == "cuda") {
    const kernels::cuda::Availability gpus = kernels::cuda::availability();
    if (gpus.devices == 0 && (name == "cuda" || execution.device >= 0)) {
      throw RunError(fmt::format("the cuda back end is not available: {}. Use --backend cpu.", gpus.reason));
    }
    if (execution.device >= gpus.devices) {
      throw input_error("--device {} does not exist. The GPUs here are numbered 0 to {}.", execution.device,
                        gpus.devices - 1);
    }
    name = gpus.devices > 0 ? "cuda" : "cpu";
    why_not_cuda = gpus.reason;
    device_ = execution.device >= 0 ? execution.device : place % std::max(gpus.devices, 1);
  }
  // A piece takes about a tenth of a second, so that signals and checkpoints are not kept waiting.
  piece_cost = name == "cuda" ? 0x1p22 : name == "cpu" ? 0x1p16 : 0x1p10;
  if (name == "cuda") threads = 1;
}

std::unique_ptr<kernels::Engine> Backend::make_engine() const {
  if (name == "cuda") return kernels::cuda::make_engine({device_, batch_});
  return name == "cpu" ? kernels::cpu::make_engine(instruction_set) : kernels::reference::make_engine();
}

std::string Backend::arithmetic() const {
  return name == "cpu" && !kernels::cpu::fuses_multiply_add(instruction_set) ? "cpu without FMA" : name;
}

std::string Backend::hardware() const {
  return name == "cuda" ? kernels::cuda::describe_device(device_) : processor_name();
}

Json Backend::describe() const {
  Json description{{"backend", name}, {"hardware", hardware()}, {"threads", threads}};
  if (name == "cpu") description["instruction_set"] = instruction_set.name;
  if (name == "cuda") description["device"] = device_;
  if (!why_not_cuda.empty()) description["why_not_cuda"] = why_not_cuda;
  return description;
}

}  // namespace shoal
