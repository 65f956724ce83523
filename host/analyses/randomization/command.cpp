#include "host/analyses/common/command_options.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/settings/schema.hpp"

namespace shoal {
namespace {

Value configure_run(Call& call) {
  const KeepSettings keep = call.configured<RunSettings>().keep;
  if (keep.replicates || keep.series > 0) call.require_folder("writing replicates or series");
  return {};
}

Names run_files(const Record& settings) {
  Names files{"statistics.csv",         "fits.csv",          "curves.csv",
              "collapsed.csv",          "curve-minimum.svg", "curve-maximum.svg",
              "curve-cv.svg",           "curve-beta.svg",    "density.svg",
              "null-distributions.svg", "sample-series.svg", "collapses.svg"};
  if (settings["per_stock"] == true)
    files = {"per_stock.csv", "per-stock.svg", "series-in-fan.svg", "minima.svg"};
  if (settings["keep.replicates"] == true) files.emplace_back("replicates.csv");
  if (settings["keep.series"].number() > 0) files.emplace_back("simulated_series.csv");
  if (settings["group"].is_text())
    files.insert(files.end(), {"groups.csv", "group_statistics.csv", "groups.svg"});
  return files;
}

}  // namespace

const Names& preset_keys() {
  static const Names keys = [] {
    // These say how long to simulate and how to conclude, and leave the test what it is.
    const Names not_of_the_method{"seed", "replicates", "max_attempts", "sketch", "significance"};
    Names all = keys_of<TestSettings>();
    std::erase_if(all, [&](const std::string& key) { return is_among(not_of_the_method, key); });
    return all;
  }();
  return keys;
}

std::vector<Command> randomization_commands() {
  return {command<RunSettings, RunResult>({
      .name = "run",
      .summary = "The randomization test",
      .example = "shoal run examples/synthetic-series.csv --replicates 1e4 --out results/test",
      .takes = job_options,
      .options = {replicates_option(),
                  calibrate_option(),
                  studies_option(),
                  {"--group", "Also test each group of this column, and their difference", "group"},
                  {"--per-stock", "Test each stock against its own fit", "per_stock"},
                  {.name = "--write-replicates",
                   .help = "Keep each replicate's statistics",
                   .key = "keep.replicates",
                   .argument = "keep_replicates"},
                  {.name = "--write-series",
                   .help = "Keep this many simulated series",
                   .key = "keep.series",
                   .argument = "keep_series"}},
      .section = "The randomization test (run, fit, sweep, calibrate, power)",
      .tables = {"left_out"},
      .other_files = run_files,
      .run = run_job_command,
      .make_job = job_of<RunSettings, make_run_job>,
      .configure_job = configure_run,
  })};
}

}  // namespace shoal
