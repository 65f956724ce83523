// What the machine has, and how long a GPU takes to start.
#include <sys/utsname.h>

#include <regex>

#include "host/core/files.hpp"
#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

constexpr int bad_input_status = 2;  ///< of shoal, as for a GPU that does not exist
constexpr int no_such_gpu = 1023;
constexpr const char* start_table = "Starting, for a job of one replicate";

Names smallest_run(const Names& where) {
  return Names{"run", "--replicates", "1", "--json", "--quiet"} + where;
}

/// `validate` has no trial, so it names even a GPU that computes wrongly.
Names smallest_validation(int device, const char* path) {
  return {"validate",   "--backend", "cuda",     "--device", std::to_string(device),
          "--gpu-path", path,        "--preset", "paper",    "--replicates",
          "1",          "--json",    "--quiet"};
}

/// Returns whether to look for another.
bool find_gpu(Stage& stage, int number) {
  Machine& machine = stage.machine;
  Step step{.table = start_table, .name = fmt::format("GPU {}, first use", number)};
  const Process process = stage.run(step, stage.shoal(smallest_validation(number, "fused")));
  if (process.status == bad_input_status && stage.options.devices.empty()) return false;
  const Json result = Json::parse(process.out, nullptr, false);
  if (result.is_object()) {
    machine.gpus.push_back({number, result.at("run").at("hardware")});
    step.facts["hardware"] = machine.gpus.back().name;
    step.timings["seconds"] = process.seconds;
    if (process.status != 0) step.fail("it disagrees with the reference back end");
    stage.add(step);
    return true;
  }
  machine.why_no_gpu = step.reason;
  // shoal refuses the number of a GPU that does not exist only if there are some that do.
  Step unrecorded;
  const Process absent = stage.run(unrecorded, stage.shoal(smallest_validation(no_such_gpu, "fused")));
  const bool has_no_gpu = absent.status == 1 && !process.timed_out;
  if (has_no_gpu) {
    // The reason, without shoal's own preface and remedy.
    const std::regex wrapping(R"(^.*is not available: |\. Use --backend cpu\.$)");
    machine.why_no_gpu = "no GPU: " + std::regex_replace(last_lines(absent.err), wrapping, "");
    step.skip(machine.why_no_gpu).name = "GPU";
  }
  stage.add(step);
  return absent.status == bad_input_status;
}

void find_cufft(Stage& stage) {
  Step step{.table = start_table, .name = "cuFFT, first use"};
  const Process process =
      stage.run(step, stage.shoal(smallest_validation(stage.machine.gpus.front().number, "cufft")));
  if (contains(process.err, "cuFFT could not be loaded")) {
    stage.machine.why_no_cufft = "cuFFT could not be loaded; SHOAL_CUFFT_LIBRARY can give its path";
    step.skip(stage.machine.why_no_cufft);
  } else if (process.status == 0) {
    step.facts["hardware"] = Json::parse(process.out).at("run").at("hardware");
    step.timings["seconds"] = process.seconds;
  }
  stage.add(step);
}

void describe_tool(Stage& stage, const Names& command) {
  Step step{.table = "Tools", .name = command.front()};
  const Process process = stage.run(step, command);
  if (process.status == 0) {
    step.facts["says"] = clean_text(process.out);
  } else {
    step.skip("it is not on the PATH, or does not start");
  }
  stage.add(step);
}

}  // namespace

Json find_gpus(Stage& stage) {
  utsname system{};
  uname(&system);
  Json facts{{"host", static_cast<const char*>(system.nodename)},
             {"kernel", static_cast<const char*>(system.release)}};
  if (!stage.options.kit.empty()) facts["kit"] = clean_text(read_bytes(stage.options.kit / "commit.txt"));
  stage.attempt({.table = start_table, .name = "CPU"}, [&](Step& step) {
    const Process process = stage.run(step, stage.shoal(smallest_run({"--backend", "cpu"})));
    const Json result = Json::parse(process.out);
    facts["shoal"] = result.at("version");
    facts["processor"] = step.facts["hardware"] = result.at("run").at("hardware");
    facts["cores"] = stage.machine.cores = result.at("run").at("threads");
    step.timings["seconds"] = process.seconds;
  });

  if (stage.options.devices.empty()) {
    for (int number = 0; number < no_such_gpu && find_gpu(stage, number);) ++number;
  }
  for (const int number : stage.options.devices) find_gpu(stage, number);
  facts["gpus"] = Json::array();
  for (const Gpu& gpu : stage.machine.gpus) facts["gpus"].push_back(gpu.name);
  if (!stage.machine.gpus.empty()) find_cufft(stage);
  return facts;
}

void describe_machine(Stage& stage) {
  // This is the start-up that "auto" has to repay.
  for (const Gpu& gpu : stage.machine.gpus) {
    Step step{.table = start_table, .name = fmt::format("GPU {}, again and with its trial", gpu.number)};
    step.timings["seconds"] =
        stage.run(step, stage.shoal(smallest_run({"--device", std::to_string(gpu.number)}))).seconds;
    stage.add(step);
  }
  describe_tool(stage, {"nvidia-smi", "--format=csv",
                        "--query-gpu=name,driver_version,memory.total,clocks.max.sm,power.limit,persistence_"
                        "mode,mig.mode.current"});
  for (const char* tool : {"compute-sanitizer", "ncu", "python3"}) describe_tool(stage, {tool, "--version"});
}

}  // namespace shoal::kit
