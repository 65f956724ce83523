#include "host/analyses/common/command_options.hpp"
#include "host/analyses/power/power.hpp"

namespace shoal {

std::vector<Command> power_commands() {
  return {command<PowerSettings, PowerResult>({
      .name = "power",
      .summary = "What the test detects, in worlds with and without fishing",
      .example = "shoal power --studies 20",
      .takes = job_options,
      .options = {{"--replicates", "Replicates in the test of each study; default: 99", "replicates"},
                  {"--studies", "Studies to test in each world; default: 300", "studies"}},
      .defaults = {"replicates=99", "studies=300"},
      .tables = {"worlds", "statistics", "worlds_by_statistic", "left_out"},
      .figures = {"power", "z-by-world"},
      .run = run_job_command,
      .make_job = job_of<PowerSettings, make_power_job>,
      .configure_job = configure_ungrouped,
  })};
}

}  // namespace shoal
