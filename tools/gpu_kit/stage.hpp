// What the stages of the check share.
#pragma once

#include <functional>
#include <optional>

#include "host/core/stopwatch.hpp"
#include "tools/gpu_kit/process.hpp"
#include "tools/gpu_kit/report.hpp"

namespace shoal::kit {

struct Options {
  std::filesystem::path kit;  ///< empty under scripts/gpu-report, which has only `shoal`
  std::string shoal;
  std::filesystem::path loader;  ///< of the kit's own C library, if the node's is too old
  std::filesystem::path out = "gpu-report";
  std::vector<int> devices;  ///< empty for all
  double seconds = 1;        ///< about how long each timing lasts
  std::optional<double> time_limit;
  Names shoal_options;  ///< for `validate` and `bench`
};

struct Gpu {
  int number = 0;
  std::string name;  ///< empty if its first use failed
};

struct Machine {
  int cores = 1;
  std::vector<Gpu> gpus;
  std::string why_no_gpu;
  std::string why_no_cufft;

  /// Lists the GPUs' numbers in the form that --device takes.
  [[nodiscard]] std::string gpu_list() const;
  /// Returns the first GPU of each model, for the steps whose result depends only on the model.
  [[nodiscard]] std::vector<Gpu> one_of_each_model() const;
};

/// Joins two lists of arguments.
Names operator+(Names first, const Names& second);

struct TimeLimit {
  double seconds = 0;  ///< multiplied by --seconds if that is over 1
  bool is_per_gpu = false;
  double spare = 0;  ///< seconds that the earlier stages left unused
};

class Stage {
 public:
  Stage(std::string name, TimeLimit limit, const Options& given, Machine& found, Report& report);

  /// The command that starts `shoal` with these arguments.
  [[nodiscard]] Names shoal(const Names& arguments) const;
  /// The same for the kit's probe.
  [[nodiscard]] Names probe(const Names& arguments) const;
  /// Whether this is the whole kit. If not, the step is recorded as skipped.
  bool has_kit_for(Step step);
  /// Whether a tool of the node's starts. If not, the step is recorded as skipped.
  bool has_tool_for(Step step, const std::string& tool);
  /// Where a result of shoal's for this GPU is kept: `name`, or `name-gpuN` for each further GPU.
  [[nodiscard]] std::filesystem::path result_folder(const std::string& name, const Gpu& gpu) const;
  [[nodiscard]] bool is_rehearsal() const { return report_.is_rehearsal(); }

  /// Runs the command within what is left of the time limit. The step fails unless it exits with 0.
  Process run(Step& step, const Names& command);
  /// Records the step and writes the report.
  void add(const Step& step);
  /// Calls `work`, and then records the step. An exception, as from output that cannot be read, fails it.
  void attempt(Step step, const std::function<void(Step&)>& work);

  /// Does the stage's work, and writes the report whatever becomes of that. Returns the seconds left unused.
  double perform(const std::function<void(Stage&)>& work);

  const Options& options;
  Machine& machine;

 private:
  [[nodiscard]] Names started_by_loader(const std::string& program) const;
  [[nodiscard]] double limit() const;

  std::string name_;
  TimeLimit usual_limit_;
  Report& report_;
  Stopwatch watch_;
  std::vector<Step> steps_;
  int commands_ = 0;
};

/// The end of a command's output, on one line.
std::string last_lines(std::string_view output);

// The stages, in order. The first two of these make the `machine` stage.
/// Fills Stage::machine, and returns what the report says of it. Every other stage needs this.
Json find_gpus(Stage& stage);
void describe_machine(Stage& stage);
void check_correctness(Stage& stage);
void run_sanitizers(Stage& stage);
void time_jobs(Stage& stage);
void time_peers(Stage& stage);
void tune(Stage& stage);

}  // namespace shoal::kit
