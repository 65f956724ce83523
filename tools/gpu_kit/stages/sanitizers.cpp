// compute-sanitizer's tools, on small jobs that reach every kernel.
#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

void sanitize(Stage& stage, const Gpu& gpu, const std::string& path, const std::string& tool) {
  const std::string device = std::to_string(gpu.number);
  Step step{.name = fmt::format("{} of the {} path on GPU {}", tool, path, device)};
  if (path == "cufft" && !stage.machine.why_no_cufft.empty())
    return stage.add(step.skip(stage.machine.why_no_cufft));
  // Without the probe, `validate` reaches the kernels of the four presets and of the harvest rules.
  const Names job = stage.options.kit.empty()
                        ? stage.shoal({"validate", "--backend", "cuda", "--device", device, "--gpu-path",
                                       path, "--batch", "256", "--replicates", "2", "--quiet"})
                        : stage.probe({"exercise", device, path});
  // shoal checks its own calls, and cuFFT makes some that it expects to fail.
  const Process process = stage.run(
      step,
      Names{"compute-sanitizer", "--tool", tool, "--error-exitcode", "1", "--report-api-errors", "no"} + job);
  if (contains(process.out, "Device not supported")) {
    step.skip("compute-sanitizer does not support this device, as in some sandboxes");
  } else if (const std::size_t summary = process.out.rfind("SUMMARY: "); summary != std::string::npos) {
    step.facts["summary"] = clean_text(process.out.substr(summary + std::string_view("SUMMARY: ").size()));
  }
  stage.add(step);
}

}  // namespace

void run_sanitizers(Stage& stage) {
  if (!stage.has_tool_for({.name = "every tool"}, "compute-sanitizer")) return;
  for (const Gpu& gpu : stage.machine.one_of_each_model()) {
    for (const char* path : {"fused", "cufft"}) {
      for (const char* tool : {"memcheck", "racecheck", "initcheck", "synccheck"})
        sanitize(stage, gpu, path, tool);
    }
  }
}

}  // namespace shoal::kit
