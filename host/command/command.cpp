// The table of commands: what each takes, and what runs it.
#include "host/command/command.hpp"

#include "host/command/analyses.hpp"
#include "host/analyses/catch_only/command.hpp"
#include "host/command/simulations.hpp"
#include "host/settings/config.hpp"
#include "shoal/analyses.hpp"

namespace shoal {
namespace {

Presentation restored_sweep(const StoredResult& stored) {
  return stored.summary.contains("dry_run") ? restored<SweepPreview>(stored) : restored<SweepResult>(stored);
}

std::vector<Command> gather_commands() {
  constexpr unsigned simulation = Takes::optional_data | Takes::settings | Takes::backend;
  constexpr unsigned job = simulation | Takes::long_work;
  constexpr unsigned series = Takes::data | Takes::settings;
  const OwnOption replicates{"--replicates", "Simulated sets of stocks; 1e6 is allowed", "replicates"};
  const OwnOption calibrated{"--calibrate", "Give each P a calibrated one, and conclude from that",
                             "calibrate"};
  const OwnOption studies{"--studies", "Unfished studies to test", "studies"};
  std::vector<Command> all{
      {.name = "run",
       .description = "The randomization test",
       .example = "shoal run examples/synthetic-series.csv --replicates 1e4 --out results/test",
       .run = job_command<RunSettings, run>,
       .takes = job,
       .keys = keys_of<RunSettings>,
       .restore = restored<RunResult>,
       .own = {replicates,
               calibrated,
               studies,
               {"--group", "Also test each group of this column, and their difference", "group"},
               {"--per-stock", "Test each stock against its own fit", "per_stock"},
               {"--write-replicates", "Write each replicate's statistics", "keep.replicates"},
               {"--write-series", "Write this many simulated series", "keep.series"}}},
      {.name = "fit",
       .description = "Each stock's variability, as a table that `run` takes",
       .example = "shoal fit examples/synthetic-series.csv > fits.csv",
       .run = fit_command,
       .takes = series,
       .keys = keys_of<FitSettings>,
       .restore = restored<FitResult>},
      {.name = "stocks",
       .description = "What was read from a file, and what each stock qualifies for",
       .example = "shoal stocks examples/synthetic-series.csv",
       .run = on_series<InventorySettings, inventory>,
       .takes = series,
       .keys = keys_of<InventorySettings>,
       .restore = restored<InventoryResult>,
       .own = {{"--covariate", "The column that `warming` would use", "covariate"}}},
      {.name = "sweep",
       .description = "The test over a grid or a sample of settings",
       .example = "shoal sweep choices --dry-run",
       .run = sweep_command,
       .takes = job | Takes::dry_run,
       .keys = keys_of<SweepSettings>,
       .restore = restored_sweep,
       .own = {{"PLAN", "A TOML plan, or one that ships with shoal: nulls, choices, collapse-map, hypercube"},
               replicates,
               calibrated,
               studies}},
      {.name = "calibrate",
       .description = "The test's false-positive rate, and a calibrated P",
       .example = "shoal calibrate --studies 100 --replicates 199",
       .run = job_command<CalibrateSettings, calibrate>,
       .takes = job,
       .keys = keys_of<CalibrateSettings>,
       .restore = restored<CalibrateResult>,
       .own = {replicates, studies},
       .defaults = {"replicates=999"}},
      {.name = "power",
       .description = "What the test detects, in worlds with and without fishing",
       .example = "shoal power --studies 20",
       .run = job_command<PowerSettings, power>,
       .takes = job,
       .keys = keys_of<PowerSettings>,
       .restore = restored<PowerResult>,
       .own = {{"--replicates", "In the test of each study; default: 99", "replicates"},
               {"--studies", "To test in each world; default: 300", "studies"}},
       .defaults = {"replicates=99", "studies=300"}},
      {.name = "merge",
       .description = "Join the shards of a job",
       .example = "shoal merge results/shard-* --out results/whole",
       .takes = Takes::folders},
      {.name = "report",
       .description = "Draw a stored result's report again",
       .example = "shoal report results/test --figure-width single",
       .takes = Takes::no_result,
       .own = {{"DIR", "A folder that --out wrote"}}},
      {.name = "history",
       .description = "Past collapses, and history replayed under a closure rule",
       .example = "shoal history examples/synthetic-series.csv --group region",
       .run = on_series<HistorySettings, history>,
       .takes = series,
       .keys = keys_of<HistorySettings>,
       .restore = restored<HistoryResult>,
       .own = {{"--group", "Count collapses by this column", "history.region"}}},
      {.name = "risk",
       .description = "Harvest rules run forward: catch against the risk of collapse",
       .example = "shoal risk examples/synthetic-series.csv --stock '*01' --project 20",
       .run = job_command<RiskSettings, risk>,
       .takes = job,
       .keys = keys_of<RiskSettings>,
       .restore = restored<RiskResult>,
       .own = {{"--replicates", "Simulated series", "replicates"},
               {"--ceiling", "Highest acceptable risk", "risk.ceiling"},
               {"--steepness", "One or more, as in 1,0.7,0.4", "risk.steepness"},
               {"--project", "Years to run one stock on from its present biomass", "risk.projection"}},
       .defaults = {"preset=production", "model=production", "replicates=20000"}},
      {.name = "classify",
       .description = "Collapse under every definition",
       .example = "shoal classify examples/synthetic-series.csv --generation-time 4",
       .run = on_series<ClassifySettings, classify>,
       .takes = series,
       .keys = keys_of<ClassifySettings>,
       .restore = restored<ClassifyResult>,
       .own = {{"--generation-time", "In years, for stocks with no such column", "generation_time"}}},
      {.name = "regimes",
       .description = "Whether production follows biomass or shifts between regimes",
       .example = "shoal regimes examples/synthetic-series.csv --replicates 20",
       .run = on_series<RegimeSettings, regimes>,
       .takes = series | Takes::threads,
       .keys = keys_of<RegimeSettings>,
       .restore = restored<RegimesResult>,
       .own = {{"--replicates", "Of the simulation test, for each stock", "regimes.replicates"}}},
      {.name = "warming",
       .description = "How productivity goes with temperature",
       .example = "shoal warming examples/synthetic-series.csv --group region --nulls 20",
       .run = warming_command,
       .takes = series | Takes::threads,
       .keys = keys_of<WarmingSettings>,
       .restore = restored<WarmingResult>,
       .own = {{"--covariate", "The column of temperatures", "covariate"},
               {"--group", "Nest by this column; more are compared by AIC", "groups"},
               {"--unpooled", "Fit each stock alone", "warming.unpooled"},
               {"--against", "Plot and regress the effects against this column", "warming.against"},
               {"--within", "Give their slope within each group of this column, such as species",
                "warming.within"},
               {"--nulls", "Draws of each null model", "warming.nulls"},
               {"--hindcast", "A file of each stock's temperatures over hindcast.years"}}},
      {.name = "validate",
       .description = "Check each back end against the reference",
       .example = "shoal validate --preset paper",
       .run = validate_command,
       .takes = simulation,
       .keys = keys_of<TestSettings>,
       .unstored_keys = keys_of<HarvestSettings>,
       .restore = restored<ValidateResult>,
       .own = {{"--replicates", "Replicates to compare", "replicates"}}},
      {.name = "bench",
       .description = "The speed of each back end",
       .example = "shoal bench --seconds 0.2",
       .run = bench_command,
       .takes = simulation | Takes::timing,
       .keys = keys_of<TestSettings>,
       .restore = restored<BenchResult>},
      {.name = "settings",
       .description = "List every setting with its meaning, range and value",
       .example = "shoal settings > my-settings.toml",
       .takes = Takes::no_result | Takes::settings,
       .keys = all_keys},
  };
  for (Command& command : data_poor_commands()) all.push_back(std::move(command));
  return all;
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> all = gather_commands();
  return all;
}

const Command& command_named(const std::string& name) {
  for (const Command& command : commands()) {
    if (command.name == name) return command;
  }
  throw input_error("this shoal has no command \"{}\"", name);
}

}  // namespace shoal
