#include "host/cli/failure.hpp"
#include "host/cli/session.hpp"
#include "host/cli/signals.hpp"
#include "host/cli/ranks.hpp"
#include "host/command/stored.hpp"
#include "host/engine/cluster/leaving.hpp"
#include "host/engine/shards.hpp"
#include "host/core/embedded.hpp"
#include "host/report/settings_text.hpp"

namespace shoal {
namespace {

bool takes_ranks(const Command& command, const Options& options) {
  return command.has(Takes::long_work) && !options.dry_run;
}

/// Returns the exit status.
int run_command(Session& session) {
  const Command& command = session.command;
  const Options& options = session.options;
  if (takes_ranks(command, options)) return simulate(session);
  if (command.run != nullptr) return command.run(session);
  if (command.name == "merge") return merge_shards(session);
  if (command.name == "report") {
    const FolderRequest request = session.folder_request(options.text("DIR"));
    print_text(redraw_report(session, request, options.figure_width_mm).string() + "\n");
  } else if (command.name == "settings") {
    session.configure();
    print_text(settings_listing(session.config));
  } else {
    SHOAL_ASSERT(command.name == "data-poor template");
    print_text(embedded_file("orcs/template.csv"));
  }
  return 0;
}

/// Rank 0 speaks for all, and sends the others home. MPI then ends in its usual way: an abort may overtake
/// the message, and is kept for ranks that do not answer.
int fail_together(Cluster& cluster) {
  Failure failure = current_failure();
  if (cluster.rank > 0) {
    report_to_leader(cluster, failure);
    return failure.status;
  }
  print_failure(failure, cluster.ranks > 1);
  if (!dismiss_followers(cluster)) abort_cluster(failure.status);
  return failure.status;
}

int run_on_ranks(const Command& command, const Options& options, const Launch& launch) {
  std::optional<int> shard;
  if (!options.shard.empty()) shard = static_cast<int>(parse_shard(options.shard).index);
  // A rank that a signal killed could not make its launcher fail. The signal takes effect when the work
  // starts.
  if (may_lose_status(launch)) ignore_stop_signals();
  Cluster cluster = join_cluster(launch, options.mpi, shard);
  int status = 0;
  try {
    check_cluster(cluster, options.mpi, shard.has_value());
    Session session(command, options, cluster);
    status = run_command(session);
  } catch (const std::exception&) {
    status = fail_together(cluster);
  }
  return leave_cluster(cluster, status, was_signalled());
}

/// It never starts MPI, which might wait for tasks that are not running shoal.
int run_alone(const Command& command, const Options& options, const Launch& launch) {
  const bool is_done_by_first = launch.is_replica && options.mpi != MpiChoice::off;
  if (is_done_by_first && launch.task > 0) return 0;
  Cluster cluster;
  cluster.launch = launch;
  Session session(command, options, cluster);
  return run_command(session);
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  prepare_for_failures();
  try {
    const Parsed parsed = parse_command_line(argc, argv);
    if (parsed.command == nullptr) return parsed.status;
    const Launch launch = find_launch(own_surroundings());
    if (takes_ranks(*parsed.command, parsed.options))
      return run_on_ranks(*parsed.command, parsed.options, launch);
    return run_alone(*parsed.command, parsed.options, launch);
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    print_failure(failure, false);
    return failure.status;
  }
}

}  // namespace shoal
