// The GPU kit's `check`. It makes no call to CUDA itself: each step is a process with a time limit, so a
// crash or a hang on the GPU costs only that step.
#include <CLI/CLI.hpp>

#include "host/engine/device_list.hpp"
#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

struct StagePlan {
  const char* name;
  TimeLimit limit;  ///< together they are under 8 minutes for one GPU
  void (*work)(Stage&);
  bool needs_gpu;
};

constexpr std::array<StagePlan, 6> plans{{{"machine", {30, true}, describe_machine, false},
                                          {"correctness", {80, true}, check_correctness, true},
                                          {"sanitizers", {80}, run_sanitizers, true},
                                          {"jobs", {125, true}, time_jobs, false},
                                          {"peers", {80}, time_peers, true},
                                          {"tuning", {75}, tune, true}}};

constexpr int failed_status = 1;
constexpr int usage_status = 2;
constexpr int unproven_status = 3;

Names all_stages() {
  Names names;
  for (const StagePlan& plan : plans) names.emplace_back(plan.name);
  return names;
}

std::vector<int> devices_named(const std::string& text) try {
  if (text.empty()) throw InputError("--device is empty. Give a value, or leave it out.");
  return NamedDevices({.devices = text}).numbers;
} catch (const InputError& error) {
  throw CLI::ValidationError(error.what());
}

void add_options(CLI::App& app, Options& options, Names& only) {
  app.add_option("--only", only, "Run this stage alone, and add it to the folder's report; may be repeated")
      ->check(CLI::IsMember(all_stages()))
      ->allow_extra_args(false);
  app.add_option("--out", options.out, "The folder of the report; default: gpu-report")->type_name("DIR");
  app.add_option_function<std::string>(
         "--device", [&options](const std::string& text) { options.devices = devices_named(text); },
         "The GPUs to check, as in 0 or 0,2; default: all")
      ->type_name("GPUS");
  app.add_option("--seconds", options.seconds, "About how long each timing lasts; default: 1")
      ->check(CLI::Range(0.0, 600.0).description(""));
  app.add_option_function<double>(
         "--time-limit", [&options](double seconds) { options.time_limit = seconds; },
         "Seconds for each stage, in place of its own limit")
      ->check(CLI::PositiveNumber.description(""));
  app.add_option("OPTION", options.shoal_options, "After --, options for `shoal validate` and `shoal bench`");
  // The scripts that start this program give these.
  app.add_option("--kit", options.kit)->group("");
  app.add_option("--shoal", options.shoal)->group("");
  app.add_option("--loader", options.loader)->group("");
}

int check(const Options& options, const Names& only) {
  Names chosen = all_stages();
  if (!only.empty()) std::erase_if(chosen, [&](const std::string& name) { return !is_among(only, name); });
  Report report(options.out, chosen);
  Machine machine;
  double spare = 0;
  for (const StagePlan& plan : plans) {
    const bool is_first = &plan == &plans.front();
    const bool is_chosen = is_among(chosen, plan.name);
    if (!is_chosen && !is_first) continue;
    spare = Stage(plan.name, {plan.limit.seconds, plan.limit.is_per_gpu, spare}, options, machine, report)
                .perform([&](Stage& stage) {
                  if (is_first) report.describe_machine(find_gpus(stage), all_stages());
                  if (plan.needs_gpu && machine.gpus.empty())
                    return stage.add(Step{.name = "every step"}.skip(machine.why_no_gpu));
                  if (is_chosen) plan.work(stage);
                });
  }
  const Json document = report.document();
  fmt::print("{}The report is {}, with report.json beside it.\n", markdown_of(document),
             (options.out / "report.md").string());
  return document["verdict"] == "passed"   ? 0
         : document["verdict"] == "failed" ? failed_status
                                           : unproven_status;
}

}  // namespace
}  // namespace shoal::kit

int main(int argc, char** argv) {
  shoal::kit::Options options;
  shoal::Names only;
  CLI::App app("Checks and times shoal on this machine's GPUs, and writes report.json and report.md.",
               "check");
  app.footer(
      "The exit status is 0 if a real GPU passed, 1 if a step failed, and 3 if nothing was checked on a real "
      "GPU.");
  shoal::kit::add_options(app, options, only);
  try {
    app.parse(argc, argv);
    if (options.shoal.empty()) options.shoal = options.kit / "bin" / "shoal";
    return shoal::kit::check(options, only);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : shoal::kit::usage_status;
  } catch (const std::exception& error) {
    fmt::print(stderr, "check: cannot write the report in {}: {}. Give another --out.\n",
               options.out.string(), error.what());
    return shoal::kit::failed_status;
  }
}
