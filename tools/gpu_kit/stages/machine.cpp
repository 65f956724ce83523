// What the machine has, and how long a GPU takes to start.
#include <sys/utsname.h>

#include <regex>

#include "host/core/files.hpp"
#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

constexpr int no_such_gpu = 1023;
constexpr const char* start_table = "Starting, for a job of one replicate";

Names smallest_run(const Names& where) {
  return Names{"run", "--replicates", "1", "--json", "--quiet"} + where;
}

/// `validate` skips the self-test, so it names even a GPU that computes wrongly.
Names smallest_validation(int device, const char* path) {
  return {"validate",   "--backend", "cuda",     "--device", std::to_string(device),
          "--gpu-path", path,        "--preset", "paper",    "--replicates",
          "1",          "--json",    "--quiet"};
}

/// Reads the count from the message with which shoal refuses a GPU that does not exist. That launches no
/// kernel.
int count_gpus(Stage& stage) {
  Step step{.table = start_table, .name = "the driver"};
  const Process process = stage.run(step, stage.shoal(smallest_validation(no_such_gpu, "fused")));
  const std::string message = last_lines(process.err);
  std::smatch match;
  if (std::regex_search(message, match, std::regex(R"(are numbered 0 to (\d+))")))
    return std::stoi(match[1]) + 1;
  if (std::regex_search(message, match, std::regex(R"(is not available: (.*)\. Use --backend cpu)")))
    step.skip("no GPU: " + match[1].str());
  stage.machine.why_no_gpu = step.reason;
  stage.add(step);
  return 0;
}

/// A GPU on which shoal crashes or hangs keeps no name, but stays on the list: the sanitizers may show why.
void use_first(Stage& stage, Gpu& gpu) {
  stage.attempt(
      {.table = start_table, .name = fmt::format("GPU {}, first use", gpu.number)}, [&](Step& step) {
        const Process process = stage.run(step, stage.shoal(smallest_validation(gpu.number, "fused")));
        step.facts["hardware"] = gpu.name = Json::parse(process.out).at("run").at("hardware");
        step.timings["seconds"] = process.seconds;
        if (process.status != 0) step.fail("it disagrees with the reference back end");
      });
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

  std::vector<Gpu>& gpus = stage.machine.gpus;
  const int count = count_gpus(stage);
  for (int number = 0; number < count; ++number) gpus.push_back({number});
  if (const std::vector<int>& named = stage.options.devices; count > 0 && !named.empty()) {
    std::erase_if(gpus,
                  [&](const Gpu& gpu) { return std::count(named.begin(), named.end(), gpu.number) == 0; });
    if (const int last = *std::max_element(named.begin(), named.end()); last >= count) {
      stage.machine.why_no_gpu =
          fmt::format("--device {} does not exist; the GPUs here are numbered 0 to {}", last, count - 1);
      stage.add(Step{.table = start_table, .name = "--device"}.fail(stage.machine.why_no_gpu));
    }
  }
  facts["gpus"] = Json::array();
  for (Gpu& gpu : gpus) {
    use_first(stage, gpu);
    facts["gpus"].push_back(gpu.name.empty() ? "unknown" : gpu.name);
  }
  // Steps that need only one GPU use the first, so the GPUs that work go to the front.
  std::stable_partition(gpus.begin(), gpus.end(), [](const Gpu& gpu) { return !gpu.name.empty(); });
  if (!stage.machine.gpus.empty()) find_cufft(stage);
  return facts;
}

void describe_machine(Stage& stage) {
  // This is the start-up that "auto" has to repay.
  for (const Gpu& gpu : stage.machine.gpus) {
    Step step{.table = start_table, .name = fmt::format("GPU {}, again and with its trial", gpu.number)};
    const Process process =
        stage.run(step, stage.shoal(smallest_run({"--device", std::to_string(gpu.number)})));
    if (process.status == 0) step.timings["seconds"] = process.seconds;
    stage.add(step);
  }
  describe_tool(stage, {"nvidia-smi", "--format=csv",
                        "--query-gpu=name,driver_version,memory.total,clocks.max.sm,power.limit,persistence_"
                        "mode,mig.mode.current"});
  for (const char* tool : {"compute-sanitizer", "ncu", "python3"}) describe_tool(stage, {tool, "--version"});
}

}  // namespace shoal::kit
