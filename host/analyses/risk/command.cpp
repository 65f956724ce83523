#include "host/analyses/common/command_options.hpp"
#include "host/analyses/risk/risk.hpp"
#include "host/command/job_folder.hpp"

namespace shoal {
namespace {

/// Release 1.0 ran at steepness 1 alone. The command that began such a job must still carry it on, so unless
/// it names a steepness it takes the stored one.
Value configure_risk(Call& call) {
  call.configure();
  const std::string key = "risk.steepness";
  if (call.config.is_given(key)) return {};
  const std::vector<JobSpec> stored = resumable_jobs(call);
  if (stored.empty() || stored.front().settings[key] != Value(Value::List{1.0})) return {};
  assign(call.config, key, stored.front().settings[key], call.arguments.out);
  call.note(call.arguments.out +
            " holds a job at steepness 1 alone, so that is kept; --overwrite starts afresh");
  return {};
}

}  // namespace

std::vector<Command> risk_commands() {
  return {command<RiskSettings, RiskResult>({
      .name = "risk",
      .summary = "Harvest rules run forward: catch against the risk of collapse",
      .example = "shoal risk examples/synthetic-series.csv --stock '*01' --project 20",
      .takes = job_options,
      .options = {{"--replicates", "Simulated series", "replicates"},
                  {"--ceiling", "Highest acceptable risk", "risk.ceiling"},
                  {"--steepness",
                   for_shell("One or more, as in 1,0.7,0.4",
                             "Share of production left at a fifth of unfished biomass"),
                   "risk.steepness"},
                  {"--project", "Years to run one stock on from its present biomass", "risk.projection"}},
      .defaults = {"preset=production", "model=production", "replicates=20000"},
      .section = "risk (biomass is in units of the unfished level)",
      .tables = {"rules", "rules_by_steepness", "courses", "left_out"},
      .figures = {"catch-against-risk", "courses", "rules"},
      .run = run_job_command,
      .make_job = job_of<RiskSettings, make_risk_job>,
      .configure_job = configure_risk,
  })};
}

}  // namespace shoal
