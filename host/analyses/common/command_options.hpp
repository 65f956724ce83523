// What the commands of several subjects have in common.
#pragma once

#include "host/command/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

constexpr unsigned simulation_options = Takes::optional_series | Takes::settings | Takes::backend;
constexpr unsigned job_options = simulation_options | Takes::job;

inline Option replicates_option() {
  return {"--replicates", "Simulated sets of stocks; 1e6 is allowed", "replicates"};
}
inline Option calibrate_option() {
  return {"--calibrate", "Give each P a calibrated one, and conclude from that", "calibrate"};
}
inline Option studies_option() { return {"--studies", "Unfished studies to test", "studies"}; }

/// Only the plain test can be split by group. In a job built on it, that setting would be silently ignored.
inline void refuse_groups(const Call& call) {
  const std::optional<std::string> group = settings_from<RunSettings>(call.config).group;
  if (!group) return;
  throw input_error("group does not go with {}. Remove it, or take one group with {}.",
                    command_line(call.command.name), option("--where", *group, placeholder("VALUE")));
}

inline Value configure_ungrouped(Call& call) {
  call.configure();
  refuse_groups(call);
  return {};
}

}  // namespace shoal
