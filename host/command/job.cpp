#include "host/command/job.hpp"

#include "host/command/job_folder.hpp"
#include "host/command/stored.hpp"
#include "host/core/stopwatch.hpp"
#include "host/engine/numerics.hpp"
#include "host/engine/shards.hpp"
#include "host/stocks/stocks.hpp"
#include "host/stocks/test_data.hpp"

namespace shoal {
namespace {

/// The job refers to `data`, which must outlive it.
AnyJob make_job(const Call& call, const JobSpec& spec, const TestData& data) {
  const Command& command = command_named(spec.command);
  if (command.make_job == nullptr)
    throw input_error("{} is not a job that can be stored.", command_line(spec.command));
  return command.make_job(spec, data, Team(call.context()).silent());
}

Presentation shard_presentation(const JobSpec& spec, Result result) {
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

/// The result of a finished job, or the short notice that stands for the result of one shard.
Presentation result_of(const AnyJob& job, const JobSpec& spec, const JobState& state, const WorkFacts& facts,
                       const Team& team) {
  const auto complete = [&](Result& result) {
    result.ran_on = facts.ran_on;
    result.input_hash = spec.input_hash;  // A stored job has only the part of its input that it needs.
    for (const std::string& warning : {numerics_warning(spec), rounding_warning(spec)}) {
      if (!warning.empty()) result.warnings.push_back(warning);
    }
    unmark_messages(result);
  };
  Presentation presentation;
  if (spec.shard.count > 1) {
    Result result{.embedded_input = spec.input.record()["embedded"].flag()};
    complete(result);
    presentation = shard_presentation(spec, std::move(result));
  } else {
    presentation = job.finish(state, team, complete);
  }
  presentation.settings = spec.settings;
  presentation.run = facts.run;
  return presentation;
}

/// Makes and delivers the result. The finished job is saved first, since this takes time and memory too.
void conclude_job(Call& call, const JobFolder& folder, const AnyJob& job, const JobSpec& spec, JobState state,
                  const WorkFacts& facts) {
  call.defer_signals(folder.exists());
  std::exception_ptr unsaved;
  try {
    folder.save(spec, state);
  } catch (const RunError&) {
    if (spec.shard.count > 1) throw;
    unsaved = std::current_exception();
  }
  Presentation presentation;
  try {
    presentation = result_of(job, spec, state, facts, Team(call.context()).silent());
  } catch (const InputError&) {
    folder.withdraw();
    throw;
  }
  state.clear();
  call.deliver(std::move(presentation), folder.files(), unsaved);
}

/// The job that the arguments ask for, without its input and its back end.
JobSpec requested_job(Call& call) {
  JobSpec spec{.command = call.command.name};
  if (call.arguments.resume) call.require_folder("--resume");
  if (call.command.configure_job != nullptr) {
    spec.plan = call.command.configure_job(call);
  } else {
    call.configure();
  }
  set_settings(spec, call.config);
  if (!call.arguments.shard.empty()) {
    spec.shard = parse_shard(call.arguments.shard);
    call.require_folder("--shard");
  }
  return spec;
}

/// A stored job keeps its own pilot run, to which its tallies belong.
Value pilot_of(const Call& call, const JobSpec& spec, const TestData& data) {
  if (call.command.run_pilot == nullptr) return {};
  if (const std::optional<JobSpec> stored = stored_job(call, spec)) return stored->pilot;
  return call.command.run_pilot(spec, data, Team(call.context()).silent());
}

Backend choose_backend(const Call& call, const Job& job, const JobSpec& spec) {
  Demand demand = Demand::of(job.sizes());
  // The checkpoint is read an extra time only if there is a choice of back end.
  if (call.arguments.execution.backend == "auto" && kernels::cuda::is_built())
    demand.begun_on = stored_job(call, spec).value_or(JobSpec()).arithmetic;
  Backend backend(call.context(), demand, call.placement(spec.shard));
  call.note_backend({.backend = name_of(backend.kind),
                     .devices = backend.gpu.devices,
                     .gpu_problems = backend.gpu.problems});
  return backend;
}

/// Works through the ledger, and saves a checkpoint at the interval that was asked for.
WorkFacts work_with_checkpoints(Call& call, const JobFolder& folder, Work work) {
  Ledger& ledger = *work.ledger;
  Stopwatch since_saved;
  const auto save = [&](const JobState& state) {
    try {
      folder.save(work.spec, state);
    } catch (const RunError& error) {
      call.warn(fmt::format("{} The last checkpoint stands", error.what()));
    }
    since_saved = {};
  };
  ledger.on_report = [&](const JobState& state) {
    if (since_saved.seconds() >= call.arguments.checkpoint_seconds) save(state);
  };
  work.save = [&] { ledger.inspect(save); };
  WorkFacts facts = call.take_part(work);
  ledger.on_report = nullptr;
  return facts;
}

/// Runs the job on rank 0, from any checkpoint until it finishes or is stopped. Returns the exit status.
int lead_job(Call& call, const AnyJob& job, JobSpec spec, const Backend& backend) {
  const std::vector<TaskSize> sizes = job.job->sizes();
  JobFolder folder(call, spec, sizes);
  JobState state;
  if (std::optional<Checkpoint> stored = folder.take_stored()) {
    state = std::move(stored->state);
    spec.numerics = stored->spec.numerics;
    spec.gpu_parts = stored->spec.gpu_parts;
  }
  if (spec.numerics == std::vector{numerics_version} && job.job->is_worth_repeating(state)) {
    call.note(
        "an earlier release began this job, so its replicates are simulated again for the newer results");
    state.clear();
    spec.gpu_parts.clear();
  }
  const std::vector<Chunk> chunks = pending_chunks(sizes, spec.shard, state);
  if (!chunks.empty() || state.empty()) spec.add_numerics(numerics_version);
  if (!chunks.empty() && backend.kind == BackendKind::cuda) {
    const BackendFacts gpu = backend.describe();
    spec.add_gpu_parts({.path = gpu.gpu_path, .hardware = gpu.hardware});
  }
  // The result repeats these warnings, but that may be hours away.
  if (const std::string warning = rounding_warning(spec); !chunks.empty() && !warning.empty())
    call.warn(warning);
  if (!chunks.empty() && spec.numerics.size() > 1) call.warn(numerics_warning(spec));

  Ledger ledger(sizes, chunks, std::move(state));
  const WorkFacts facts = work_with_checkpoints(call, folder, {*job.job, spec, backend, &ledger});
  state = ledger.release();
  if (pending_chunks(sizes, spec.shard, state).empty()) {
    conclude_job(call, folder, job, spec, std::move(state), facts);
    return 0;
  }
  folder.save(spec, state);
  call.note(folder.exists() ? "stopped at a checkpoint; the same command with --resume carries on"
                            : "stopped; with --out DIR the work would have been saved");
  return 128 + facts.signal;
}

}  // namespace

void set_settings(JobSpec& spec, const Config& config) {
  const Names keys = command_named(spec.command).keys();
  spec.settings = values_of(config, keys);
  spec.given_settings = given_values(config, keys);
}

int run_job_command(Call& call) {
  JobSpec spec = requested_job(call);
  if (call.command.read_own_input != nullptr) spec.own_input = call.command.read_own_input(call);
  const TestData data = spec.own_input.is_none() ? call.read_series_or_fits() : TestData();
  spec.input_hash = joint_hash(call.input_hashes);
  if (!call.arguments.out.empty()) spec.input = stored_test_data(data);
  spec.pilot = pilot_of(call, spec, data);
  const AnyJob job = make_job(call, spec, data);
  const Backend backend = choose_backend(call, *job.job, spec);
  spec.arithmetic = backend.arithmetic();
  if (call.is_first_rank()) return lead_job(call, job, std::move(spec), backend);
  call.take_part({*job.job, spec, backend});
  return 0;
}

int merge_shards(Call& call) {
  std::vector<StoredShard> shards;
  for (const std::string& folder : call.arguments.folders) {
    settle_if_interrupted(call, folder);
    warn_of_unfinished(call, folder);
    shards.push_back({folder, load_job(folder, main_checkpoint, &call)});
    if (shards.size() > 1) shards.back().checkpoint.spec.input = {};  // Its hash is enough to compare.
  }
  JobSpec spec = shards.front().checkpoint.spec;
  spec.shard = {};
  spec.gpu_parts = {};
  for (const StoredShard& shard : shards) {
    const JobSpec& own = shard.checkpoint.spec;
    for (const int version : own.numerics) spec.add_numerics(version);
    for (const GpuParts& parts : own.gpu_parts) spec.add_gpu_parts(parts);
    // A whole job that is merged into its own folder only stores its checkpoint again.
    if (own.shard.count > 1) call.files_read.push_back(shard.checkpoint.source);
  }
  const TestData data = restored_test_data(spec.input);
  const AnyJob job = make_job(call, spec, data);
  JobState state = join_shards(std::move(shards), job.job->sizes());
  conclude_job(call, JobFolder(call, spec, job.job->sizes()), job, spec, std::move(state),
               {.ran_on = {.backend = spec.arithmetic, .gpu_path = spec.gpu_path()},
                .run = {.shards = call.arguments.folders}});
  return 0;
}

}  // namespace shoal
