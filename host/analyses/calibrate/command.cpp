#include "host/analyses/calibrate/calibrate.hpp"
#include "host/analyses/common/command_options.hpp"

namespace shoal {

std::vector<Command> calibrate_commands() {
  return {command<CalibrateSettings, CalibrateResult>({
      .name = "calibrate",
      .summary = "The test's false-positive rate, and a calibrated P",
      .example = "shoal calibrate --studies 100 --replicates 199",
      .takes = job_options,
      .options = {replicates_option(), studies_option()},
      .defaults = {"replicates=999"},
      .tables = {"statistics", "studies", "left_out"},
      .figures = {"p-distribution"},
      .run = run_job_command,
      .make_job = job_of<CalibrateSettings, make_calibration_job>,
      .configure_job = configure_ungrouped,
  })};
}

}  // namespace shoal
