#include "host/cli/session.hpp"

#include <unistd.h>

#include <cstring>
#include <iostream>

#include "host/cli/failure.hpp"
#include "host/cli/screen.hpp"
#include "host/cli/signals.hpp"
#include "host/command/progress_bar.hpp"
#include "host/core/files.hpp"
#include "host/engine/numerics.hpp"
#include "host/report/document.hpp"

namespace shoal {
namespace {

void write_output(const std::function<void(std::ostream&)>& write) {
  write(std::cout);
  if (std::cout.flush()) return;
  if (errno == EPIPE) throw OutputClosed();
  throw RunError(fmt::format("cannot write to standard output: {}.", std::strerror(errno)));
}

/// On rank 0, works through the ledger and shares its chunks with any other ranks.
WorkFacts lead_work(const Rank& rank, const Work& work) {
  RunFacts run{.ranks = rank.cluster.ranks};
  try {
    if (rank.cluster.ranks == 1) {
      rank.workers.work(*work.ledger, rank.team);
    } else {
      // mpirun kills its ranks soon after forwarding a signal, so rank 0 saves before it waits for them.
      const Traffic traffic = lead_ranks(rank, *work.ledger, work.save);
      run.mpi = Field(traffic).value().record();
    }
  } catch (...) {
    // Bad input would fail again. After any other failure the work so far is worth keeping.
    if (current_failure().status != bad_input_status && work.ledger->share_done() > 0) work.save();
    throw;
  }
  return {rank.workers.describe(), run, rank.interruption.signal()};
}

}  // namespace

Session::Session(const Parsed& parsed, Cluster& cluster)
    : Call(*parsed.command, parsed.all_arguments()), cluster_(cluster) {
  for (const std::string& warning : parsed.unused_options()) warn(warning);
  for (const TableSource& file : arguments.data) files_read.push_back(std::get<std::string>(file));
  if (cluster.ranks > 1 && is_among(files_read, "-"))
    throw InputError("under MPI only rank 0 gets standard input. Name a file that every rank can read.");
  // Any of these arguments may name a file too.
  for (const Names* paths : {&arguments.configs, &arguments.folders})
    files_read.insert(files_read.end(), paths->begin(), paths->end());
  files_read.push_back(arguments.read.stock_table);
  for (const auto& own : arguments.own) files_read.push_back(arguments.text(own.first));
}

Context Session::context() const {
  Context context = context_from_arguments();
  int& threads = context.execution.threads;
  if (threads == 0 && command.has(Takes::job)) threads = cluster_.cores;
  if (arguments.quiet || !is_first_rank()) return context;
  const auto write = [](const std::string& text) { std::fputs(text.c_str(), stderr); };
  const auto bar = std::make_shared<ProgressBar>(write, isatty(STDERR_FILENO) != 0);
  context.progress = [bar](double share) { bar->update(share); };
  return context;
}

void Session::note(std::string_view message) const {
  if (!arguments.quiet && is_first_rank()) print_message(plain_text(message));
}

void Session::show_text(std::string_view text) {
  write_output([&](std::ostream& out) { out << text; });
}

void Session::show(Presentation presentation) {
  if (arguments.json) return write_output([&](std::ostream& out) { write_summary(out, presentation); });
  if (command.pipes_table && isatty(STDOUT_FILENO) == 0) return write_output(presentation.tables.at(0).write);
  show_text(terminal_text(presentation, screen_width(STDOUT_FILENO)));
}

FolderOptions Session::folder_options(const std::filesystem::path& path) const {
  FolderOptions options = Call::folder_options(path);
  // A launcher's tasks may each run a command that does not use MPI. They then take turns at the folder.
  options.waits = !cluster_.launch.is_alone() && !command.has(Takes::job);
  return options;
}

void Session::require_folder(std::string_view what) const {
  if (arguments.out.empty()) throw input_error("{} needs a folder. Add --out DIR.", what);
}

void Session::defer_signals(bool defers) const { defers ? ignore_stop_signals() : obey_stop_signals(); }

WorkFacts Session::take_part(const Work& work) {
  Interruption interruption;
  const SignalWatcher watcher(interruption);
  Context stoppable = context();
  stoppable.stop = interruption.token();
  const Team team(stoppable);
  Workers workers(work.job, work.backend);
  const JobSpec& spec = work.spec;
  const Value::List identity{spec.command,     spec.settings,    spec.plan,
                             spec.pilot,       spec.input_hash,  spec.arithmetic,
                             spec.shard.count, numerics_version, work.backend.gpu.path_names()};
  const Rank rank{cluster_, workers, team, interruption, hash_of(written(identity))};
  if (is_first_rank()) return lead_work(rank, work);
  follow_leader(rank, work.job.sizes());
  return {};
}

}  // namespace shoal
