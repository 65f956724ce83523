#include "host/cli/failure.hpp"
#include "host/cli/session.hpp"
#include "host/cli/signals.hpp"
#include "host/engine/cluster/leaving.hpp"
#include "host/engine/shards.hpp"

namespace shoal {
namespace {

/// Rank 0 reports the failure of any rank, and tells the others to stop. MPI then ends in its usual way: an
/// abort may overtake the message, and is kept for ranks that do not answer.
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

int run_on_ranks(const Parsed& parsed, const Launch& launch) {
  const Arguments& arguments = parsed.arguments;
  const MpiChoice mpi = arguments.mpi ? MpiChoice::on : arguments.no_mpi ? MpiChoice::off : MpiChoice::guess;
  std::optional<int> shard;
  if (!arguments.shard.empty()) shard = static_cast<int>(parse_shard(arguments.shard).index);
  // Some launchers lose the status of a rank that a signal kills, so signals wait until the work starts.
  if (may_lose_status(launch)) ignore_stop_signals();
  Cluster cluster = join_cluster(launch, mpi, shard);
  int status = 0;
  try {
    check_cluster(cluster, mpi, shard.has_value());
    Session session(parsed, cluster);
    status = session.command.run(session);
  } catch (const std::exception&) {
    status = fail_together(cluster);
  }
  return leave_cluster(cluster, status, was_signalled());
}

/// Runs a command in one process. It never starts MPI, which might wait for tasks that do not run shoal.
int run_alone(const Parsed& parsed, const Launch& launch) {
  const bool is_done_by_first = launch.is_replica && !parsed.arguments.no_mpi;
  if (is_done_by_first && launch.task > 0) return 0;
  Cluster cluster;
  cluster.launch = launch;
  Session session(parsed, cluster);
  return session.command.run(session);
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  prepare_for_failures();
  try {
    const Parsed parsed = parse_command_line(argc, argv);
    if (parsed.command == nullptr) return parsed.status;
    const Launch launch = find_launch(own_surroundings());
    const bool takes_ranks = parsed.command->has(Takes::job) && !parsed.arguments.dry_run;
    return takes_ranks ? run_on_ranks(parsed, launch) : run_alone(parsed, launch);
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    print_failure(failure, false);
    return failure.status;
  }
}

}  // namespace shoal
