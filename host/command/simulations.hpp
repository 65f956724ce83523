// The commands that simulate, done whole in one process. The program shares their first steps, and then adds
// checkpoints, shards and ranks.
#pragma once

#include "host/command/call.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// Gathers and checks the settings. The plan is empty unless the command is a sweep.
SweepPlan configure_job(Call& call);

TestData read_job_data(Call& call);

/// Says what the result shows of the choice of back end.
void note_backend(const Call& call, const BackendFacts& ran_on);

template <class Settings, auto Analysis>
int job_command(Call& call) {
  configure_job(call);
  const auto settings = settings_from<Settings>(call.config);
  const TestData data = read_job_data(call);
  const auto result = call.analyse([&](const Context& context) { return Analysis(data, settings, context); });
  note_backend(call, result->ran_on);
  return 0;
}

int sweep_command(Call& call);

}  // namespace shoal
