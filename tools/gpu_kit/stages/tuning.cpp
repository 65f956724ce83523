// The fused kernel's launch variants side by side, and Nsight Compute's view of each kernel.
#include <iomanip>
#include <map>
#include <regex>
#include <sstream>

#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

/// Replicates for each multiprocessor. A pass of the fused path takes about 450.
std::string load_of(const Stage& stage, int replicates) {
  return std::to_string(stage.is_rehearsal() ? 1 : replicates);
}

void time_launch_variants(Stage& stage, const Gpu& gpu) {
  Step whole{.table = fmt::format("Launch variants on GPU {}", gpu.number), .name = "launch variants"};
  const Process process =
      stage.run(whole, stage.probe({"variants", std::to_string(gpu.number), load_of(stage, 1600)}));
  if (process.status != 0) return stage.add(whole);
  const Json rows = Json::parse(process.out).at("variants");
  for (const Json& row : rows) {
    Step step = whole;
    step.name = row.at("name");
    step.facts = row.at("facts");
    step.timings = row.at("timings");
    if (step.facts.at("same_bits") != true) step.fail("its tally differs from that of the default variant");
    stage.add(step);
  }
}

using Metrics = std::map<std::string, std::string>;

/// ncu's raw page as CSV has a row of names, a row of units, and a row for each kernel. Every field is
/// quoted, and the lines around it are not.
std::vector<Metrics> read_kernels(const std::string& output) {
  std::vector<Names> rows;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('"')) continue;
    std::istringstream fields(line);
    Names& row = rows.emplace_back();
    for (std::string field; fields >> std::quoted(field); fields.ignore()) row.push_back(field);
  }
  std::vector<Metrics> kernels;
  for (std::size_t row = 2; row < rows.size(); ++row) {
    Metrics& metrics = kernels.emplace_back();
    for (std::size_t column = 0; column < rows[0].size(); ++column)
      metrics[rows[0][column]] = rows[row].at(column);
  }
  return kernels;
}

/// Null if this GPU lacks the metric.
Json number_of(const Metrics& metrics, const std::string& name) {
  std::string digits = metrics.contains(name) ? metrics.at(name) : "";
  std::erase(digits, ',');
  const Json number = Json::parse(digits, nullptr, false);
  return number.is_number() ? number : Json();
}

/// The four largest of the metrics that match, by the pattern's group.
Json largest_of(const Metrics& metrics, const char* pattern) {
  const std::regex wanted(pattern);
  std::multimap<double, std::string, std::greater<>> by_size;
  for (const auto& [name, text] : metrics) {
    std::smatch match;
    if (std::regex_match(name, match, wanted) && number_of(metrics, name).is_number())
      by_size.emplace(number_of(metrics, name).get<double>(), match[1]);
  }
  Json largest = Json::object();
  for (const auto& [size, name] : by_size) {
    if (largest.size() < 4) largest[name] = size;
  }
  return largest;
}

Step kernel_step(Step step, const Metrics& metrics) {
  // Thrust's kernels differ only in their functor. Dropping the namespaces brings it near the start of the
  // name.
  const std::string name = std::regex_replace(metrics.at("Kernel Name"), std::regex(R"(^void |\w+::)"), "");
  step.name = name.substr(0, 110);
  step.facts = {{"registers", number_of(metrics, "launch__registers_per_thread")},
                {"occupancy_limit_percent", number_of(metrics, "sm__maximum_warps_per_active_cycle_pct")}};
  step.timings = {
      {"nanoseconds", number_of(metrics, "gpu__time_duration.sum")},
      {"occupancy_percent", number_of(metrics, "sm__warps_active.avg.pct_of_peak_sustained_active")},
      {"memory_percent", number_of(metrics, "gpu__dram_throughput.avg.pct_of_peak_sustained_elapsed")},
      {"pipe_percent",
       largest_of(metrics, R"(sm__inst_executed_pipe_(\w+)\.avg\.pct_of_peak_sustained_active)")},
      {"stall_cycles_per_instruction",
       largest_of(metrics,
                  R"(smsp__average_warps_issue_stalled_(?!selected)(\w+)_per_issue_active\.ratio)")}};
  return step;
}

void profile(Stage& stage, const Gpu& gpu, const std::string& path) {
  Step whole{.table = fmt::format("The {} path's kernels on GPU {}, from ncu", path, gpu.number),
             .name = "profile of the " + path + " path"};
  if (path == "cufft" && !stage.machine.why_no_cufft.empty())
    return stage.add(whole.skip(stage.machine.why_no_cufft));
  // The first launch of each kernel, with the GPU's clocks left as they are.
  Names ncu{"ncu",   "--clock-control", "none", "--kernel-name-base", "demangled", "--kernel-id", ":::1",
            "--csv", "--page",          "raw",  "--print-units",      "base"};
  for (const char* section :
       {"LaunchStats", "Occupancy", "SpeedOfLight", "ComputeWorkloadAnalysis", "WarpStateStats"})
    ncu = ncu + Names{"--section", section};
  const Process process = stage.run(whole, ncu + stage.probe({"profile", std::to_string(gpu.number), path,
                                                              load_of(stage, path == "fused" ? 400 : 40)}));
  if (contains(process.out, "ERR_NVGPUCTRPERM"))
    return stage.add(
        whole.skip("only an administrator may read this GPU's performance counters (ERR_NVGPUCTRPERM)"));
  if (contains(process.out, "Failed to initialize the profiler"))
    return stage.add(whole.skip("ncu cannot profile here: " + last_lines(process.out)));
  const std::vector<Metrics> kernels = read_kernels(process.out);
  if (kernels.empty() && whole.status == Status::passed)
    whole.fail("ncu profiled no kernel: " + last_lines(process.out));
  if (whole.status == Status::failed) return stage.add(whole);
  for (const Metrics& metrics : kernels) stage.add(kernel_step(whole, metrics));
}

}  // namespace

void tune(Stage& stage) {
  if (!stage.has_kit_for({.name = "launch variants and profiles"})) return;
  for (const Gpu& gpu : stage.machine.one_of_each_model()) time_launch_variants(stage, gpu);
  if (!stage.has_tool_for({.name = "profiles"}, "ncu")) return;
  for (const Gpu& gpu : stage.machine.one_of_each_model()) {
    for (const char* path : {"fused", "cufft"}) profile(stage, gpu, path);
  }
}

}  // namespace shoal::kit
