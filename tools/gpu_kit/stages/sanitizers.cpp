// compute-sanitizer's tools, on small jobs that reach every kernel.
#include <regex>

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
  // shoal checks its own calls, and a library may make some that it expects to fail.
  const Process process = stage.run(
      step,
      Names{"compute-sanitizer", "--tool", tool, "--error-exitcode", "1", "--report-api-errors", "no"} + job);
  if (contains(process.out, "Device not supported")) {
    step.skip("compute-sanitizer does not support this device, as in some sandboxes");
  } else if (std::smatch match; std::regex_search(process.out, match, std::regex("SUMMARY: (.*)"))) {
    step.facts["summary"] = match[1];
    // racecheck grades a race within a warp as a warning, and these kernels share memory mostly within warps.
    if (!match[1].str().starts_with("0 ")) step.fail("it found " + match[1].str());
  } else if (step.status == Status::passed) {
    step.fail("it printed no summary");
  }
  stage.add(step);
}

}  // namespace

void run_sanitizers(Stage& stage) {
  if (!stage.has_tool_for({.name = "every tool"}, "compute-sanitizer")) return;
  for (const Gpu& gpu : stage.machine.one_of_each_model()) {
    // The slowest tool is last, so that it cannot use up the others' time.
    for (const char* tool : {"memcheck", "initcheck", "synccheck", "racecheck"}) {
      for (const char* path : {"fused", "cufft"}) sanitize(stage, gpu, path, tool);
    }
  }
}

}  // namespace shoal::kit
