#include "host/cli/simulations.hpp"

#include "host/analyses/sweep/idle_axes.hpp"
#include "host/cli/failure.hpp"
#include "host/cli/job_folder.hpp"
#include "host/cli/jobs.hpp"
#include "host/cli/signals.hpp"
#include "host/core/files.hpp"
#include "host/core/stopwatch.hpp"
#include "host/engine/numerics.hpp"
#include "host/engine/shards.hpp"
#include "host/input/config.hpp"
#include "host/input/stocks.hpp"
#include "host/input/test_data.hpp"

namespace shoal {
namespace {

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

void note_gpu_choice(const Session& session, const GpuChoice& gpu) {
  const std::string reason = joined(gpu.objections, "; ");
  // Most machines have no GPU, and that is no news.
  if (reason.empty() || reason == kernels::cuda::why_no_driver()) return;
  session.note(fmt::format("using {}, because {}",
                           gpu.device ? fmt::format("GPU {}", *gpu.device) : "the CPU", reason));
}

Backend choose_backend(const Session& session, const Job& job, const JobSpec& spec) {
  Demand demand = Demand::of(job.sizes());
  // Reading the checkpoint a second time is worth it only where there is a choice.
  if (session.options.execution.backend == "auto" && kernels::cuda::why_no_driver().empty())
    demand.begun_on = stored_arithmetic(session, spec);
  Backend backend(session.context(), demand, session.cluster.place);
  note_gpu_choice(session, backend.gpu);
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

/// Settings of `run` that would otherwise be passed over in silence.
void check_ways_to_test(const Session& session) {
  const std::string& command = session.command.name;
  if (command == "risk") return;
  const auto asked = settings_from<RunSettings>(session.config);
  if (command == "sweep" && asked.per_stock)
    throw InputError(
        "a sweep tests the stocks together. Remove per_stock, or narrow the input with --stock.");
  if (command != "run" && asked.group) {
    throw input_error(
        "group does not go with `shoal {}`. Remove it, or take one group with --where {}=VALUE.", command,
        *asked.group);
  }
}

/// From the command line, all but its input and its arithmetic.
JobSpec asked_job(Session& session, SweepPlan& plan) {
  const bool is_sweep = session.command.name == "sweep";
  session.configure([&](Config& config) {
    if (is_sweep) plan = read_plan(session.options.text("PLAN"), config);
  });
  JobSpec spec{.command = session.command.name};
  if (spec.command == "risk") keep_stored_steepness(session);
  set_settings(spec, session.config);
  for (const std::string& key : plan.varied()) {
    if (is_among(session.typed_keys, key)) session.warn_early(idle_warning({key}, because_of_axis));
  }
  if (is_sweep) spec.plan = Field(plan).value();
  if (!session.options.shard.empty()) spec.shard = parse_shard(session.options.shard);
  if (const std::string need = needs_folder(session); !need.empty() && session.options.out.empty())
    throw input_error("{} needs a folder. Add --out DIR.", need);
  check_ways_to_test(session);
  return spec;
}

void preview(const Session& session, const TestData& data, const SweepPlan& plan) {
  const SweepPreview result =
      preview_sweep(data, plan, settings_from<SweepSettings>(session.config), session.context());
  if (!result.ran_on.why_not_cuda.empty())
    note_gpu_choice(session, {.objections = {result.ran_on.why_not_cuda}});
  session.warn_of_backend(result.ran_on.backend);
  session.show(output_of(result).presentation());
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
  if (!chunks.empty() && backend.gpu.device) {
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

std::vector<StoredShard> load_shards(Session& session) {
  std::vector<StoredShard> shards;
  for (const std::string& folder : session.options.data) {
    session.warn_of_unfinished(folder);
    shards.push_back({folder, load_and_warn(session, folder)});
    JobSpec& spec = shards.back().checkpoint.spec;
    if (shards.size() > 1) spec.input = {};  // Its hash is enough to compare.
    // A whole job that is merged into its own folder only stores its checkpoint again.
    if (spec.shard.count > 1) session.files_read.push_back(shards.back().checkpoint.source);
  }
  return shards;
}

}  // namespace

int simulate(Session& session) {
  SweepPlan plan;
  JobSpec spec = asked_job(session, plan);
  ReadOptions read = session.options.read;
  if (spec.command == "run") settings_from<RunSettings>(session.config).add_columns(read);
  const TestData data = session.read_series_or_fits(read);
  if (session.options.dry_run) {
    preview(session, data, plan);
    return 0;
  }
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
  std::vector<StoredShard> shards = load_shards(session);
  JobSpec spec = shards.front().checkpoint.spec;
  spec.shard = {};
  spec.gpu_parts = {};
  for (const StoredShard& shard : shards) {
    for (const int version : shard.checkpoint.spec.numerics) spec.add_numerics(version);
    for (const GpuParts& parts : shard.checkpoint.spec.gpu_parts) spec.add_gpu_parts(parts);
  }
  const TestData data = restored_test_data(spec.input);
  const AnyJob job = make_job(spec, data, Team(session.context()).silent());
  JobState state = join_shards(std::move(shards), job.job->sizes());
  const JobFolder folder(session, spec, job.job->sizes());
  conclude_job(session, folder, job, spec, std::move(state),
               {.ran_on = {.backend = spec.arithmetic, .gpu_path = spec.gpu_path()},
                .run = {.shards = session.options.data}});
  return 0;
}

}  // namespace shoal
