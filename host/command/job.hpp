// Commands whose work is a Job, and which therefore have threads, ranks, shards and checkpoints.
#pragma once

#include "host/command/call.hpp"

namespace shoal {

/// A job whose result type is erased, so that one runner serves every command.
struct AnyJob {
  std::shared_ptr<const Job> job;
  /// Makes the result. `complete` adds what every job's result has.
  std::function<Presentation(const JobState&, const Team&, const std::function<void(Result&)>& complete)>
      finish;
};

template <class JobResult>
AnyJob any_job(std::unique_ptr<JobFor<JobResult>> own) {
  const std::shared_ptr<const JobFor<JobResult>> job = std::move(own);
  return {job, [job](const JobState& state, const Team& team, const std::function<void(Result&)>& complete) {
            auto result = std::make_shared<JobResult>(job->finish(state, team));
            complete(*result);
            return owning_presentation(std::move(result));
          }};
}

template <class Settings>
Settings job_settings(const JobSpec& spec) {
  return settings_from<Settings>(config_from(spec.given_settings, "the job"));
}

/// The `make_job` of a command whose job needs only the data and its settings.
template <class Settings, auto Make>
AnyJob job_of(const JobSpec& spec, const TestData& data, const Team& team) {
  return any_job(Make(data, job_settings<Settings>(spec), team));
}

/// The `run` of every command that has a `make_job`, in the shell and in the packages.
int run_job_command(Call& call);

/// Makes the result of the job whose shards are in the call's folders.
int merge_shards(Call& call);

/// Sets the spec's settings to those of `config` that its command reads.
void set_settings(JobSpec& spec, const Config& config);

}  // namespace shoal
