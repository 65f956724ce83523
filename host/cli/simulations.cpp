#include "host/cli/simulations.hpp"

#include <csignal>

#include "host/calibrate/calibrate.hpp"
#include "host/cli/progress_bar.hpp"
#include "host/cluster/leases.hpp"
#include "host/config/config.hpp"
#include "host/io/files.hpp"
#include "host/randomization/jobs.hpp"
#include "host/risk/risk.hpp"
#include "host/store/shards.hpp"
#include "host/sweep/plan.hpp"
#include "host/sweep/sweep.hpp"

namespace shoal {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<int> stop_signal = 0;

extern "C" void on_stop_signal(int number) {
  // A second Ctrl-C ends the program at once.
  if (stop_signal.exchange(number) == SIGINT && number == SIGINT) std::_Exit(128 + SIGINT);
}

std::unique_ptr<Job> make_job(const JobSpec& spec) {
  const std::string& command = spec.provenance.command;
  const Config& config = spec.provenance.config;
  if (command == "sweep") return std::make_unique<SweepJob>(spec.input, config, spec.plan);
  if (command == "calibrate") return make_calibration_job(spec.input, config);
  return command == "risk" ? make_risk_job(spec.input, config) : make_run_job(spec.input, config);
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
  for (const auto& [task, part] : stored.progress) {
    if (task < sizes.size() && part.done.end() <= sizes[task].replicates) continue;
    throw input_error(
        "--resume: {} already holds more than is asked for: {}. Ask for at least as much, or use another "
        "folder.",
        folder, job_difference(stored.spec, spec));
  }
}

/// The progress to start from. A folder with other results is refused, or with --overwrite emptied.
Progress claim_folder(Session& session, const JobSpec& spec, const std::vector<TaskSize>& sizes) {
  OutputFolder* folder = session.folder();
  if (folder == nullptr) return {};
  const std::string name = folder->path().string();
  if (has_checkpoint(folder->path()) && (session.options.resume || !session.options.overwrite)) {
    Warnings warnings;
    Checkpoint stored = load_checkpoint(folder->path(), warnings);
    for (const std::string& warning : warnings) session.warn(warning);
    const std::string difference = job_difference(stored.spec, spec, {"replicates", "studies"});
    if (session.options.resume) {
      if (!difference.empty())
        throw input_error("--resume: {} holds another job: {}. Give the same command, or another folder.",
                          name, difference);
      check_extension(stored, spec, sizes, name);
      return std::move(stored.progress);
    }
    if (!difference.empty()) folder->refuse(difference);
    if (!(stored.spec.shard == spec.shard)) folder->refuse("it is another shard");
    if (const std::string size = job_difference(stored.spec, spec); !size.empty())
      folder->refuse(size, "Extend it with --resume. ");
    if (!pending_pieces(sizes, spec.shard, stored.progress).empty())
      folder->refuse("this job, unfinished", "Carry on with --resume. ");
    session.note(name + " already holds this job, finished");
    return std::move(stored.progress);
  }
  if (!folder->previous().is_null()) folder->refuse("a summary.json with no checkpoint");
  if (session.options.resume) session.note(name + " has no checkpoint, so the job starts from the beginning");
  remove_checkpoint(folder->path());
  if (session.options.overwrite) folder->clear();
  return {};
}

/// Saves the checkpoint and delivers the result, which is printed even if the checkpoint cannot be saved.
void conclude(Session& session, const Job& job, const JobSpec& spec, const Progress& progress,
              const Json& run) {
  std::exception_ptr failure;
  try {
    if (session.folder() != nullptr) save_checkpoint(session.folder()->path(), spec, progress);
  } catch (const RunError&) {
    if (spec.shard.count > 1) throw;
    failure = std::current_exception();
  }
  Result result;
  if (spec.shard.count > 1) {
    result.summary["shard"] = {{"index", spec.shard.index}, {"count", spec.shard.count}};
  } else {
    result = job.finish(progress);
  }
  session.deliver(spec.provenance, result, run);
  if (failure) std::rethrow_exception(failure);
}

/// Works through the ledger on every rank, with a progress bar and checkpoints. Returns facts for the
/// result's `run`.
Json work(Session& session, const JobSpec& spec, Crew& crew, Ledger& ledger, const std::string& identity) {
  ProgressBar bar(!session.options.quiet);
  Clock::time_point last_saved = Clock::now();
  const auto save = [&](const Progress& progress) {
    try {
      if (session.folder() != nullptr) save_checkpoint(session.folder()->path(), spec, progress);
    } catch (const RunError& error) {
      session.warn(fmt::format("{} The last checkpoint stands, and the work goes on", error.what()));
    }
    last_saved = Clock::now();
  };
  ledger.on_report = [&](const Progress& progress, double share_done) {
    bar.update(share_done);
    if (std::chrono::duration<double>(Clock::now() - last_saved).count() >=
        session.options.checkpoint_seconds)
      save(progress);
  };
  Json run{{"ranks", session.cluster.ranks}};
  if (session.cluster.ranks == 1) {
    crew.work(ledger, [] { return stop_signal != 0; });
  } else {
    // mpirun kills its ranks soon after passing on a signal, so what is known is saved before waiting for the
    // rest.
    const Traffic traffic =
        lead_ranks(session.cluster, crew, ledger, identity, stop_signal, [&] { ledger.inspect(save); });
    run["mpi"] = {
        {"messages", traffic.messages}, {"bytes", traffic.bytes}, {"handling_seconds", traffic.seconds}};
  }
  ledger.on_report = nullptr;
  return joined(crew.describe(), run);
}

Backend choose_backend(const Session& session) {
  Execution execution = session.options.execution;
  if (execution.threads == 0 && std::getenv("OMP_NUM_THREADS") == nullptr)
    execution.threads = session.cluster.cores;
  Backend backend(execution, session.cluster.place);
  backend.instruction_set = kernels::cpu::find_instruction_set(session.options.instruction_set);
  if (!backend.why_not_cuda.empty() && !contains(backend.why_not_cuda, "built without"))
    session.note("using the CPU, because " + backend.why_not_cuda);
  return backend;
}

}  // namespace

TestInput read_input(Session& session) {
  const std::vector<std::string>& paths = session.options.data;
  if (session.cluster.ranks > 1 && std::find(paths.begin(), paths.end(), "-") != paths.end()) {
    throw InputError("under MPI only rank 0 gets standard input. Name a file that every rank can read.");
  }
  std::vector<Source> sources;
  TestInput input = read_test_input(paths, session.options.read, sources);
  session.note_sources(sources);
  session.input_hashes = input.hash();
  return input;
}

int simulate(Session& session) {
  const Options& options = session.options;
  JobSpec spec;
  session.configure([&](Config& config) {
    if (session.command.name == "sweep") spec.plan = read_plan(options.text("PLAN"), config);
  });
  if (!options.shard.empty()) spec.shard = parse_shard(options.shard);
  const bool keeps_more = session.command.name == "run" && (session.config.flag("keep.replicates") ||
                                                            session.config.integer("keep.series") > 0);
  if (options.out.empty() && (options.resume || !options.shard.empty() || keeps_more)) {
    throw input_error("{} needs a folder. Add --out DIR.", options.resume ? "--resume"
                                                           : keeps_more   ? "writing replicates or series"
                                                                          : "--shard");
  }
  spec.input = read_input(session);
  spec.provenance = {session.command.name, session.config, session.command.scope, session.input_hashes,
                     spec.input.embedded};
  const std::unique_ptr<Job> job = make_job(spec);
  const Backend backend = choose_backend(session);
  spec.arithmetic = backend.arithmetic();
  if (options.dry_run) {
    if (session.cluster.rank > 0) return 0;
    const Json run = joined(backend.describe(), {{"estimated_seconds", estimate_seconds(*job, backend)}});
    session.show(spec.provenance, dynamic_cast<const SweepJob&>(*job).preview(), run);
    return 0;
  }

  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) std::signal(number, on_stop_signal);
  const std::vector<TaskSize> sizes = job->sizes();
  const std::string identity =
      hash_of(Json{session.command.name, flat_settings(session.config, session.command.scope), spec.plan,
                   spec.provenance.input_hash, spec.arithmetic}
                  .dump());
  Crew crew(*job, backend);
  if (session.cluster.rank > 0) {
    follow_leader(session.cluster, crew, sizes, identity, stop_signal);
    return 0;
  }
  Progress progress = claim_folder(session, spec, sizes);
  const std::vector<Piece> pieces = pending_pieces(sizes, spec.shard, progress);
  Ledger ledger(sizes, pieces, std::move(progress));
  const Json run = work(session, spec, crew, ledger, identity);
  progress = ledger.release();
  if (pending_pieces(sizes, spec.shard, progress).empty()) {
    for (const int number : {SIGTERM, SIGINT, SIGUSR1})
      std::signal(number, session.folder() != nullptr ? SIG_IGN : SIG_DFL);
    conclude(session, *job, spec, progress, run);
    return 0;
  }
  if (session.folder() != nullptr) save_checkpoint(session.folder()->path(), spec, progress);
  session.note(session.folder() != nullptr
                   ? "stopped at a checkpoint; the same command with --resume carries on"
                   : "stopped; with --out DIR the work would have been saved");
  return 128 + stop_signal;
}

int merge_shards(Session& session) {
  std::vector<StoredShard> shards;
  for (const std::string& folder : session.options.data) {
    Warnings warnings;
    shards.push_back({folder, load_checkpoint(folder, warnings)});
    for (const std::string& warning : warnings) session.warn(warning);
    Provenance& provenance = shards.back().checkpoint.spec.provenance;
    for (const Command& command : commands())
      provenance.scope |= command.name == provenance.command ? command.scope : 0;
    if (shards.size() > 1) shards.back().checkpoint.spec.input = {};  // Its hash is enough to compare.
  }
  JobSpec spec = shards.front().checkpoint.spec;
  spec.shard = {};
  const std::unique_ptr<Job> job = make_job(spec);
  const Progress progress = join_shards(std::move(shards), job->sizes());
  claim_folder(session, spec, job->sizes());
  conclude(session, *job, spec, progress, {{"backend", spec.arithmetic}, {"shards", session.options.data}});
  return 0;
}

}  // namespace shoal
