#include "host/command/job.hpp"

#include "host/analyses/calibrate/calibrate.hpp"
#include "host/analyses/power/power.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/risk/risk.hpp"
#include "host/analyses/sweep/sweep.hpp"
#include "host/command/command.hpp"
#include "host/settings/config.hpp"
#include "host/store/stored_result.hpp"

namespace shoal {
namespace {

void warn_of_numerics(const JobSpec& spec, Result& result) {
  for (const std::string& warning : {numerics_warning(spec), rounding_warning(spec)}) {
    if (!warning.empty()) result.warnings.push_back(warning);
  }
}

template <class JobResult>
AnyJob any_job(std::unique_ptr<JobFor<JobResult>> own) {
  const std::shared_ptr<const JobFor<JobResult>> job = std::move(own);
  return {
      job, [job](const JobSpec& spec, const JobState& state, const BackendFacts& ran_on, const Team& team) {
        auto result = std::make_shared<JobResult>(job->finish(state, team));
        result->ran_on = ran_on;
        result->input_hash = spec.input_hash;  // A stored job has only the part of its input that it needs.
        warn_of_numerics(spec, *result);
        return owning_presentation(std::move(result));
      }};
}

Presentation shard_presentation(const JobSpec& spec, Result result) {
  warn_of_numerics(spec, result);
  const Shard shard = spec.shard;
  Presentation presentation{
      .command = spec.command, .owner = std::make_shared<Result>(std::move(result)), .is_shard = true};
  presentation.result = presentation.owner.get();
  presentation.list_summary = [shard](Fields& fields) {
    fields.derived("shard", Record{{{"index", shard.index}, {"count", shard.count}}});
  };
  presentation.page = [shard, command = spec.command] {
    return Page{.title = fmt::format("Shard of `shoal {}`", command),
                .conclusion = {fmt::format(
                    "Shard {}/{} is finished. When all are, join their folders with `shoal merge`.",
                    shard.index, shard.count)}};
  };
  return presentation;
}

}  // namespace

AnyJob make_job(const JobSpec& spec, const TestData& data, const Team& team) {
  const Config config = config_from(spec.given_settings, "the job");
  if (spec.command == "run") return any_job(make_run_job(data, settings_from<RunSettings>(config), team));
  if (spec.command == "calibrate")
    return any_job(make_calibration_job(data, settings_from<CalibrateSettings>(config), team));
  if (spec.command == "power")
    return any_job(make_power_job(data, settings_from<PowerSettings>(config), team));
  if (spec.command == "risk") return any_job(make_risk_job(data, settings_from<RiskSettings>(config), team));
  if (spec.command != "sweep") throw input_error("`shoal {}` is not a job that can be stored.", spec.command);
  SweepPlan plan;
  Field(plan).read(spec.plan);
  return any_job(make_sweep_job(data, plan, settings_from<SweepSettings>(config), team));
}

void set_settings(JobSpec& spec, const Config& config) {
  const Names keys = command_named(spec.command).keys();
  spec.settings = values_of(config, keys);
  spec.given_settings = given_values(config, keys);
}

Checkpoint load_job(const std::string& folder, Names& warnings, const CheckpointFiles& files) {
  Checkpoint checkpoint = load_checkpoint(folder, warnings, files);
  set_settings(checkpoint.spec, config_from(checkpoint.spec.given_settings, checkpoint.source));
  return checkpoint;
}

Presentation result_of(const AnyJob& job, const JobSpec& spec, const JobState& state, const WorkFacts& facts,
                       const Team& team) {
  Presentation presentation;
  if (spec.shard.count > 1) {
    const bool is_embedded = spec.input.record()["embedded"].flag();
    presentation = shard_presentation(
        spec, {.input_hash = spec.input_hash, .embedded_input = is_embedded, .ran_on = facts.ran_on});
  } else {
    presentation = job.finish(spec, state, facts.ran_on, team);
  }
  presentation.settings = spec.settings;
  presentation.run = facts.run;
  return presentation;
}

}  // namespace shoal
