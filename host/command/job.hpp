// The jobs behind `run`, `sweep`, `calibrate`, `power` and `risk`, by the name of their command.
#pragma once

#include "host/engine/checkpoint.hpp"
#include "host/report/presentation.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// A job whose type of result the program need not know.
struct AnyJob {
  std::shared_ptr<const Job> job;
  std::function<Presentation(const JobSpec&, const JobState&, const BackendFacts&, const Team&)> finish;
};

/// Where and how a job ran.
struct WorkFacts {
  BackendFacts ran_on;
  RunFacts run;
};

/// The job refers to `data`.
AnyJob make_job(const JobSpec& spec, const TestData& data, const Team& team);

/// Sets the spec's settings: those of `config` that its command reads.
void set_settings(JobSpec& spec, const Config& config);

/// Loads a checkpoint, and works out its settings from those that it holds.
Checkpoint load_job(const std::string& folder, Names& warnings,
                    const CheckpointFiles& files = main_checkpoint);

/// The result of a finished job, or what stands for that of one shard.
Presentation result_of(const AnyJob& job, const JobSpec& spec, const JobState& state, const WorkFacts& facts,
                       const Team& team);

}  // namespace shoal
