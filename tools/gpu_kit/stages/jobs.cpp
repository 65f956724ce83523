// Whole jobs, from the program's start to its end, on one core, on all cores and on the GPUs.
#include <algorithm>
#include <cmath>

#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

struct TimedJob {
  const char* name;
  Names arguments;
  const char* size_option;
  double least_size;
  double most_size;      ///< that shoal allows
  const char* compared;  ///< a JSON pointer to a simulated result, on which the back ends must agree
  bool needs_cufft = false;
};

std::vector<TimedJob> timed_jobs(bool is_rehearsal) {
  // The interpreter would take minutes over studies of the usual size.
  const std::string replicates = is_rehearsal ? "2" : "99";
  const char* const median_minimum = "/statistics/median_minimum/null_mean";
  return {{"run", {"run"}, "--replicates", 16, 4e9, median_minimum},
          {"run --preset matched", {"run", "--preset", "matched"}, "--replicates", 16, 4e9, median_minimum},
          {"run --calibrate",
           {"run", "--calibrate", "--replicates", replicates, "--set", "study_replicates=" + replicates},
           "--studies",
           5,
           1e5,
           median_minimum},
          {"power",
           {"power", "--replicates", replicates},
           "--studies",
           2,
           9e4,
           "/statistics/median_minimum/worlds/10/z_mean"},
          {"risk", {"risk"}, "--replicates", is_rehearsal ? 64.0 : 500, 4e9, "/rules/1/mean_catch"},
          {"risk with ages",
           {"risk", "--set", "risk.mortality=0.5", "--set", "risk.growth=0.4", "--set", "risk.maturity_age=2",
            "--set", "risk.capture_age=1.5", "--set", "fixed.sigma=0.6", "--set", "fixed.beta=1",
            "--steepness", "0.7"},
           "--replicates",
           is_rehearsal ? 64.0 : 500,
           4e9,
           "/rules/1/mean_catch"},
          {"sweep choices",
           {"sweep", "choices"},
           "--replicates",
           1,
           4e9,
           "/points/431/statistics/median_minimum/null_mean",
           true}};
}

struct Timing {
  double size = 0;  ///< 0 if the job failed
  double seconds = 0;
  double compared = 0;

  [[nodiscard]] double rate() const { return size / seconds; }
};

class JobTimer {
 public:
  JobTimer(Stage& stage, TimedJob job) : stage_(stage), job_(std::move(job)) {}

  void time_everywhere() {
    const Machine& machine = stage_.machine;
    const double seconds = stage_.options.seconds;
    one_core_ = time("one core", {"--backend", "cpu", "--threads", "1"}, job_.least_size, seconds);
    if (one_core_.size == 0) return;
    all_cores_ = time("all cores", {"--backend", "cpu"}, enlarged(one_core_, machine.cores), seconds);
    if (all_cores_.size == 0) return;
    if (machine.gpus.empty()) return stage_.add(step_on("GPU").skip(machine.why_no_gpu));
    if (job_.needs_cufft && !machine.why_no_cufft.empty())
      return stage_.add(step_on("GPU").skip(machine.why_no_cufft));

    // The job that all the cores did shows what a GPU's start costs, and a larger one shows its speed.
    const std::string first = std::to_string(machine.gpus.front().number);
    const Timing same = time("GPU " + first, on_gpus(first), all_cores_.size, 0);
    if (same.size == 0) return;
    const double growth = std::clamp(6 * seconds / same.seconds, 2.0, 8.0);
    const Timing larger = time("GPU " + first + ", larger", on_gpus(first), enlarged(same, growth), 0);
    if (larger.size == 0 || machine.gpus.size() == 1) return;
    time("GPUs " + machine.gpu_list(), on_gpus(machine.gpu_list()),
         enlarged(larger, static_cast<double>(machine.gpus.size())), 0);
  }

 private:
  [[nodiscard]] Step step_on(const std::string& where) const {
    return {.table = "Whole jobs, with start-up", .name = fmt::format("{}: {}", job_.name, where)};
  }

  [[nodiscard]] Names on_gpus(const std::string& devices) const {
    return Names{"--device", devices} + (stage_.is_rehearsal() ? Names{"--batch", "128"} : Names());
  }

  /// With no time asked for, every job keeps its least size.
  [[nodiscard]] double enlarged(const Timing& timing, double factor) const {
    return stage_.options.seconds == 0 ? timing.size
                                       : std::min(std::ceil(timing.size * factor), job_.most_size);
  }

  /// Enlarges the job until it lasts about `seconds`, and records the last run.
  Timing time(const std::string& where, const Names& execution, double size, double seconds) {
    Timing timing;
    stage_.attempt(step_on(where), [&](Step& step) {
      Timing last = run_once(step, execution, size);
      while (last.seconds < seconds / 2 && last.size < job_.most_size)
        last = run_once(step, execution, enlarged(last, std::min(seconds / last.seconds, 30.0)));
      describe(step, last);
      if (step.status == Status::passed) timing = last;
    });
    return timing;
  }

  Timing run_once(Step& step, const Names& execution, double size) {
    const Names rest{job_.size_option, fmt::format("{:.0f}", size), "--json", "--quiet"};
    const Process process = stage_.run(step, stage_.shoal(job_.arguments + execution + rest));
    const Json result = Json::parse(process.out);
    if (result.at("run").contains("gpu_problems"))
      step.fail(joined(result["run"]["gpu_problems"].get<Names>(), "; "));
    return {size, process.seconds, result.at(Json::json_pointer(job_.compared))};
  }

  void describe(Step& step, const Timing& timing) const {
    step.facts = {{"size", timing.size}, {"unit", job_.size_option + 2}};
    step.timings = {{"seconds", timing.seconds}, {"per_second", timing.rate()}};
    if (one_core_.size > 0) step.timings["times_one_core"] = timing.rate() / one_core_.rate();
    if (all_cores_.size == 0) return;
    step.timings["times_all_cores"] = timing.rate() / all_cores_.rate();
    // The same job makes the same draws, so only rounding may separate the back ends.
    constexpr double tolerance = 0.005;
    if (timing.size == all_cores_.size && !(std::abs(timing.compared / all_cores_.compared - 1) <= tolerance))
      step.fail(
          fmt::format("{} is {}, but on the CPU {}", job_.compared, timing.compared, all_cores_.compared));
  }

  Stage& stage_;
  TimedJob job_;
  Timing one_core_;
  Timing all_cores_;
};

/// `shoal bench` leaves start-up out, and times each path. Its result stays in a folder.
void time_paths(Stage& stage, const Gpu& gpu, const std::string& preset) {
  stage.attempt(
      {.table = "Series a second, without start-up", .name = fmt::format("{} on GPU {}", preset, gpu.number)},
      [&](Step& step) {
        const Names bench{"bench",
                          "--preset",
                          preset,
                          "--device",
                          std::to_string(gpu.number),
                          "--seconds",
                          fmt::format("{}", stage.options.seconds / 2),
                          "--json",
                          "--quiet",
                          "--overwrite",
                          "--out",
                          stage.result_folder("bench-" + preset, gpu)};
        const Json rows = Json::parse(stage.run(step, stage.shoal(bench + stage.options.shoal_options)).out)
                              .at("run")
                              .at("backends");
        for (const Json& row : rows) {
          if (row.at("backend") == "reference") continue;
          const std::string where = row.value("gpu_path", row.at("threads") == 1 ? "one_core" : "all_cores");
          step.timings[where] = row.at("series_per_second");
        }
      });
}

}  // namespace

void time_jobs(Stage& stage) {
  for (const TimedJob& job : timed_jobs(stage.is_rehearsal())) JobTimer(stage, job).time_everywhere();
  for (const Gpu& gpu : stage.machine.gpus) {
    for (const char* preset : {"paper", "script", "production", "matched"}) time_paths(stage, gpu, preset);
  }
}

}  // namespace shoal::kit
