#include "host/cli/simulations.hpp"

#include "host/cli/jobs.hpp"
#include "host/cli/signals.hpp"
#include "host/core/files.hpp"
#include "host/core/stopwatch.hpp"
#include "host/engine/shards.hpp"
#include "host/input/config.hpp"
#include "host/input/stocks.hpp"
#include "host/input/test_data.hpp"

namespace shoal {
namespace {

Checkpoint load_and_warn(const Session& session, const std::string& folder) {
  Names warnings;
  Checkpoint stored = load_job(folder, warnings);
  for (const std::string& warning : warnings) session.warn(warning);
  return stored;
}

void check_extension(const Checkpoint& stored, const JobSpec& spec, const std::vector<TaskSize>& sizes,
                     const std::string& folder) {
  if (!(stored.spec.shard == spec.shard)) {
    throw input_error("--resume: {} holds shard {}/{}. Give that --shard, or another folder.", folder,
                      stored.spec.shard.index, stored.spec.shard.count);
  }
  if (spec.shard.count > 1 && !job_difference(stored.spec, spec).empty()) {
    throw InputError(
        "--resume: a shard cannot change its size, since that would move the others. Merge the shards with "
        "--out, and extend that.");
  }
  for (const auto& [task, part] : stored.state) {
    if (task < sizes.size() && part.done.end() <= sizes[task].replicates) continue;
    throw input_error(
        "--resume: {} already holds more than is asked for: {}. Ask for at least as much, or use another "
        "folder.",
        folder, job_difference(stored.spec, spec));
  }
}

/// The state to start from. A folder with other results is refused, or with --overwrite emptied.
JobState claim_folder(Session& session, const JobSpec& spec, const std::vector<TaskSize>& sizes) {
  OutputFolder* folder = session.folder();
  if (folder == nullptr) return {};
  const std::string name = folder->path().string();
  if (has_checkpoint(folder->path()) && (session.options.resume || !session.options.overwrite)) {
    Checkpoint stored = load_and_warn(session, name);
    const std::string difference = job_difference(stored.spec, spec, {"replicates", "studies"});
    if (session.options.resume) {
      if (!difference.empty())
        throw input_error("--resume: {} holds another job: {}. Give the same command, or another folder.",
                          name, difference);
      check_extension(stored, spec, sizes, name);
      return std::move(stored.state);
    }
    if (!difference.empty()) folder->refuse(difference);
    if (!(stored.spec.shard == spec.shard)) folder->refuse("it is another shard");
    if (const std::string size = job_difference(stored.spec, spec); !size.empty())
      folder->refuse(size, "Extend it with --resume. ");
    if (!pending_chunks(sizes, spec.shard, stored.state).empty())
      folder->refuse("this job, unfinished", "Carry on with --resume. ");
    session.note(name + " already holds this job, finished");
    return std::move(stored.state);
  }
  if (folder->previous()) folder->refuse("a summary.json with no checkpoint");
  if (session.options.resume) session.note(name + " has no checkpoint, so the job starts from the beginning");
  remove_checkpoint(folder->path());
  if (session.options.overwrite) folder->clear();
  return {};
}

/// Where and how a job ran.
struct WorkFacts {
  BackendFacts ran_on;
  RunFacts run;
};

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

/// Saves the checkpoint and delivers the result, which is printed even if the checkpoint cannot be saved.
void conclude_job(Session& session, const AnyJob& job, const JobSpec& spec, JobState state,
                  const WorkFacts& facts) {
  std::exception_ptr failure;
  try {
    if (session.folder() != nullptr) save_checkpoint(session.folder()->path(), spec, state);
  } catch (const RunError&) {
    if (spec.shard.count > 1) throw;
    failure = std::current_exception();
  }
  Presentation presentation = result_of(job, spec, state, facts, Team(session.context()).silent());
  state.clear();
  session.deliver(std::move(presentation));
  if (failure) std::rethrow_exception(failure);
}

/// Works through the ledger on every rank, with checkpoints.
WorkFacts lead_work(Session& session, const JobSpec& spec, const Rank& rank, Ledger& ledger) {
  Stopwatch since_saved;
  const auto save = [&](const JobState& state) {
    try {
      if (session.folder() != nullptr) save_checkpoint(session.folder()->path(), spec, state);
    } catch (const RunError& error) {
      session.warn(fmt::format("{} The last checkpoint stands, and the work goes on", error.what()));
    }
    since_saved = {};
  };
  ledger.on_report = [&](const JobState& state) {
    if (since_saved.seconds() >= session.options.checkpoint_seconds) save(state);
  };
  RunFacts run{.ranks = session.cluster.ranks};
  if (session.cluster.ranks == 1) {
    rank.workers.work(ledger, rank.team);
  } else {
    // mpirun kills its ranks soon after passing on a signal, so what is known is saved before waiting for the
    // rest.
    const Traffic traffic = lead_ranks(rank, ledger, [&] { ledger.inspect(save); });
    run.mpi = Field(traffic).value().record();
  }
  ledger.on_report = nullptr;
  return {rank.workers.describe(), run};
}

Backend choose_backend(const Session& session) {
  Backend backend(session.context(), session.cluster.place);
  if (!backend.why_not_cuda.empty() && !contains(backend.why_not_cuda, "built without"))
    session.note("using the CPU, because " + backend.why_not_cuda);
  return backend;
}

/// What was asked for that needs --out; empty if nothing does.
std::string needs_folder(const Session& session) {
  if (session.options.resume) return "--resume";
  if (session.command.name == "run") {
    const KeepSettings keep = settings_from<RunSettings>(session.config).keep;
    if (keep.replicates || keep.series > 0) return "writing replicates or series";
  }
  return session.options.shard.empty() ? "" : "--shard";
}

/// From the command line, all but its input and its arithmetic.
JobSpec asked_job(Session& session, SweepPlan& plan) {
  const bool is_sweep = session.command.name == "sweep";
  session.configure([&](Config& config) {
    if (is_sweep) plan = read_plan(session.options.text("PLAN"), config);
  });
  JobSpec spec{.command = session.command.name};
  set_settings(spec, session.config);
  if (is_sweep) spec.plan = Field(plan).value();
  if (!session.options.shard.empty()) spec.shard = parse_shard(session.options.shard);
  if (const std::string need = needs_folder(session); !need.empty() && session.options.out.empty())
    throw input_error("{} needs a folder. Add --out DIR.", need);
  if (is_sweep && settings_from<RunSettings>(session.config).per_stock)
    throw InputError(
        "a sweep tests the stocks together. Remove per_stock, or narrow the input with --stock.");
  return spec;
}

void preview(const Session& session, const TestData& data, const SweepPlan& plan) {
  if (session.cluster.rank > 0) return;
  choose_backend(session);
  const SweepPreview result =
      preview_sweep(data, plan, settings_from<SweepSettings>(session.config), session.context());
  session.show(output_of(result).presentation());
}

/// This rank's part of the work. Rank 0 is left with the state; the others return nothing.
std::optional<WorkFacts> work_on(Session& session, const Job& job, const JobSpec& spec,
                                 const Backend& backend, Interruption& interruption, JobState& state) {
  const SignalWatcher watcher(interruption);
  Context context = session.context();
  context.stop = interruption.token();
  const Team team(context);
  Workers workers(job, backend);
  const Value::List identity{spec.command, spec.settings, spec.plan, spec.input_hash, spec.arithmetic};
  const Rank rank{.cluster = session.cluster,
                  .workers = workers,
                  .team = team,
                  .interruption = interruption,
                  .identity = hash_of(written(identity))};
  const std::vector<TaskSize> sizes = job.sizes();
  if (session.cluster.rank > 0) {
    follow_leader(rank, sizes);
    return std::nullopt;
  }
  state = claim_folder(session, spec, sizes);
  const std::vector<Chunk> chunks = pending_chunks(sizes, spec.shard, state);
  Ledger ledger(sizes, chunks, std::move(state));
  WorkFacts facts = lead_work(session, spec, rank, ledger);
  state = ledger.release();
  return facts;
}

}  // namespace

int simulate(Session& session) {
  SweepPlan plan;
  JobSpec spec = asked_job(session, plan);
  const TestData data = session.read_series_or_fits();
  if (session.options.dry_run) {
    preview(session, data, plan);
    return 0;
  }
  spec.input_hash = joint_hash(session.input_hashes);
  if (!session.options.out.empty()) spec.input = stored_test_data(data);
  const AnyJob job = make_job(spec, data, Team(session.context()).silent());
  const Backend backend = choose_backend(session);
  spec.arithmetic = backend.arithmetic();
  spec.add_numerics(1);

  Interruption interruption;
  JobState state;
  const std::optional<WorkFacts> facts = work_on(session, *job.job, spec, backend, interruption, state);
  if (!facts) return 0;
  const bool has_folder = session.folder() != nullptr;
  if (pending_chunks(job.job->sizes(), spec.shard, state).empty()) {
    ignore_stop_signals(has_folder);
    conclude_job(session, job, spec, std::move(state), *facts);
    return 0;
  }
  if (has_folder) save_checkpoint(session.folder()->path(), spec, state);
  session.note(has_folder ? "stopped at a checkpoint; the same command with --resume carries on"
                          : "stopped; with --out DIR the work would have been saved");
  return 128 + interruption.signal();
}

int merge_shards(Session& session) {
  std::vector<StoredShard> shards;
  for (const std::string& folder : session.options.data) {
    shards.push_back({folder, load_and_warn(session, folder)});
    if (shards.size() > 1) shards.back().checkpoint.spec.input = {};  // Its hash is enough to compare.
  }
  JobSpec spec = shards.front().checkpoint.spec;
  spec.shard = {};
  const TestData data = restored_test_data(spec.input);
  const AnyJob job = make_job(spec, data, Team(session.context()).silent());
  JobState state = join_shards(std::move(shards), job.job->sizes());
  claim_folder(session, spec, job.job->sizes());
  conclude_job(session, job, spec, std::move(state),
               {.ran_on = {.backend = spec.arithmetic}, .run = {.shards = session.options.data}});
  return 0;
}

}  // namespace shoal
