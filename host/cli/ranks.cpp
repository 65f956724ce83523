#include "host/cli/ranks.hpp"

#include "host/cli/failure.hpp"
#include "host/command/job_folder.hpp"
#include "host/cli/signals.hpp"
#include "host/command/job.hpp"
#include "host/command/merge.hpp"
#include "host/command/simulations.hpp"
#include "host/core/files.hpp"
#include "host/core/stopwatch.hpp"
#include "host/engine/numerics.hpp"
#include "host/engine/shards.hpp"
#include "host/settings/config.hpp"
#include "host/stocks/stocks.hpp"
#include "host/stocks/test_data.hpp"

namespace shoal {
namespace {

/// The finished job is saved first, since making its result takes time and memory too.
void conclude_job(Session& session, const JobFolder& folder, const AnyJob& job, const JobSpec& spec,
                  JobState state, const WorkFacts& facts) {
  folder.exists() ? ignore_stop_signals() : obey_stop_signals();
  std::exception_ptr unsaved;
  try {
    folder.save(spec, state);
  } catch (const RunError&) {
    if (spec.shard.count > 1) throw;
    unsaved = std::current_exception();
  }
  Presentation presentation;
  try {
    presentation = result_of(job, spec, state, facts, Team(session.context()).silent());
  } catch (const InputError&) {
    folder.withdraw();
    throw;
  }
  state.clear();
  session.deliver(std::move(presentation), folder.files(), unsaved);
}

/// Works through the ledger on every rank, with checkpoints.
WorkFacts lead_work(Session& session, const JobFolder& folder, const JobSpec& spec, const Rank& rank,
                    Ledger& ledger) {
  Stopwatch since_saved;
  const auto save = [&](const JobState& state) {
    try {
      folder.save(spec, state);
    } catch (const RunError& error) {
      session.warn(fmt::format("{} The last checkpoint stands", error.what()));
    }
    since_saved = {};
  };
  ledger.on_report = [&](const JobState& state) {
    if (since_saved.seconds() >= session.options.checkpoint_seconds) save(state);
  };
  RunFacts run{.ranks = session.cluster.ranks};
  try {
    if (session.cluster.ranks == 1) {
      rank.workers.work(ledger, rank.team);
    } else {
      // mpirun kills its ranks soon after passing on a signal, so what is known is saved before waiting for
      // the rest.
      const Traffic traffic = lead_ranks(rank, ledger, [&] { ledger.inspect(save); });
      run.mpi = Field(traffic).value().record();
    }
  } catch (...) {
    // Bad input would fail again. After any other failure the work so far is worth keeping.
    if (current_failure().status != bad_input_status && ledger.share_done() > 0) ledger.inspect(save);
    throw;
  }
  ledger.on_report = nullptr;
  return {rank.workers.describe(), run};
}

Backend choose_backend(const Session& session, const Job& job, const JobSpec& spec) {
  Demand demand = Demand::of(job.sizes());
  // Reading the checkpoint a second time is worth it only where there is a choice.
  if (session.options.execution.backend == "auto" && kernels::cuda::is_built())
    demand.begun_on = stored_arithmetic(session, spec);
  Backend backend(session.context(), demand, placement_of(session.cluster, spec.shard));
  session.note_gpu_choice(backend.gpu.devices, backend.gpu.problems);
  session.warn_of_backend(name_of(backend.kind));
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
JobSpec asked_job(Session& session) {
  const SweepPlan plan = configure_job(session);
  JobSpec spec{.command = session.command.name};
  if (spec.command == "risk") keep_stored_steepness(session);
  set_settings(spec, session.config);
  if (spec.command == "sweep") spec.plan = Field(plan).value();
  if (!session.options.shard.empty()) spec.shard = parse_shard(session.options.shard);
  if (const std::string need = needs_folder(session); !need.empty() && session.options.out.empty())
    throw input_error("{} needs a folder. Add --out DIR.", need);
  return spec;
}

/// Calls `work` with this rank's threads, which a signal stops. Returns that signal, or 0.
int with_rank(Session& session, const Job& job, const JobSpec& spec, const Backend& backend,
              const std::function<void(const Rank&)>& work) {
  Interruption interruption;
  const SignalWatcher watcher(interruption);
  Context context = session.context();
  context.stop = interruption.token();
  const Team team(context);
  Workers workers(job, backend);
  const Value::List identity{spec.command,    spec.settings,    spec.plan,        spec.input_hash,
                             spec.arithmetic, spec.shard.count, numerics_version, backend.gpu.path_names()};
  work({.cluster = session.cluster,
        .workers = workers,
        .team = team,
        .interruption = interruption,
        .identity = hash_of(written(identity))});
  return interruption.signal();
}

/// On rank 0, from the folder's checkpoint to the result or to a stop. Returns the exit status.
int lead_job(Session& session, const AnyJob& job, JobSpec spec, const Backend& backend) {
  const std::vector<TaskSize> sizes = job.job->sizes();
  JobFolder folder(session, spec, sizes);
  JobState state;
  if (std::optional<Checkpoint> stored = folder.take_stored()) {
    state = std::move(stored->state);
    spec.numerics = stored->spec.numerics;
    spec.gpu_parts = stored->spec.gpu_parts;
  }
  const std::vector<Chunk> chunks = pending_chunks(sizes, spec.shard, state);
  if (!chunks.empty() || state.empty()) spec.add_numerics(numerics_version);
  if (!chunks.empty() && backend.kind == BackendKind::cuda) {
    const BackendFacts gpu = backend.describe();
    spec.add_gpu_parts({.path = gpu.gpu_path, .hardware = gpu.hardware});
  }
  // The result repeats these warnings, but that may be hours away.
  if (const std::string warning = rounding_warning(spec); !chunks.empty() && !warning.empty())
    session.warn(warning);
  if (!chunks.empty() && spec.numerics.size() > 1) session.warn(numerics_warning(spec));

  Ledger ledger(sizes, chunks, std::move(state));
  WorkFacts facts;
  const int signal = with_rank(session, *job.job, spec, backend, [&](const Rank& rank) {
    facts = lead_work(session, folder, spec, rank, ledger);
  });
  state = ledger.release();
  if (pending_chunks(sizes, spec.shard, state).empty()) {
    conclude_job(session, folder, job, spec, std::move(state), facts);
    return 0;
  }
  folder.save(spec, state);
  session.note(folder.exists() ? "stopped at a checkpoint; the same command with --resume carries on"
                               : "stopped; with --out DIR the work would have been saved");
  return 128 + signal;
}

}  // namespace

int simulate(Session& session) {
  JobSpec spec = asked_job(session);
  const TestData data = read_job_data(session);
  spec.input_hash = joint_hash(session.input_hashes);
  if (!session.options.out.empty()) spec.input = stored_test_data(data);
  const AnyJob job = make_job(spec, data, Team(session.context()).silent());
  const Backend backend = choose_backend(session, *job.job, spec);
  spec.arithmetic = backend.arithmetic();
  if (session.cluster.rank == 0) return lead_job(session, job, std::move(spec), backend);
  with_rank(session, *job.job, spec, backend,
            [&](const Rank& rank) { follow_leader(rank, job.job->sizes()); });
  return 0;
}

int merge_shards(Session& session) {
  MergedShards merged(session, session.options.data);
  session.files_read.insert(session.files_read.end(), merged.files_read.begin(), merged.files_read.end());
  const JobFolder folder(session, merged.spec, merged.job.job->sizes());
  conclude_job(session, folder, merged.job, merged.spec, std::move(merged.state), merged.facts);
  return 0;
}

}  // namespace shoal
