#include "host/engine/cluster/cluster.hpp"

#include <limits>

#include "host/core/message.hpp"

namespace shoal {
namespace {

constexpr const char* alone_remedy = "To let each task run its own command alone, add --no-mpi.";

/// Whether MPI can connect this launch's tasks. If not, Open MPI would abort with misleading advice.
bool may_join(const Launch& launch) {
  if (mpi::library() == mpi::Library::none || launch.wiring == Wiring::none) return false;
  return mpi::library() != mpi::Library::open_mpi || launch.wiring != Wiring::pmi;
}

InputError not_joined(const Cluster& cluster) {
  const std::string launch = cluster.launch.description();
  if (mpi::library() == mpi::Library::none) {
    return input_error(
        "{}, but this shoal was built without MPI, so each would repeat the whole job. Build it with MPI, or "
        "give each task a --shard. {}",
        launch, alone_remedy);
  }
  const char* library = mpi::library() == mpi::Library::open_mpi ? "Open MPI" : "MPICH";
  return input_error(
      "{}, but MPI cannot join them, so each would repeat the whole job. This shoal was built with {}: use "
      "its mpirun, or `srun --mpi={}`. {}{}",
      launch, library, slurm_mpi_type(), alone_remedy,
      cluster.has_started ? "" : " To start MPI all the same, add --mpi.");
}

}  // namespace

Cluster join_cluster(const Launch& launch, MpiChoice choice, std::optional<int> shard) {
  Cluster cluster;
  cluster.launch = launch;
  const bool is_guessed = choice == MpiChoice::guess && !launch.is_alone() && may_join(launch);
  if (choice != MpiChoice::on && !is_guessed) return cluster;
  static_cast<mpi::Membership&>(cluster) = mpi::start(shard.value_or(0));
  cluster.has_started = true;
  cluster.unfinished = cluster.rank == 0 ? cluster.ranks - 1 : 0;
  return cluster;
}

void check_cluster(const Cluster& cluster, MpiChoice choice, bool has_shard) {
  if (choice == MpiChoice::off) return;
  if (choice == MpiChoice::on && mpi::library() == mpi::Library::none)
    throw InputError("--mpi: this shoal was built without MPI. Build it with MPI, or leave the flag out.");
  if (cluster.all_ranks == 1 && cluster.launch.has_others() && !has_shard) throw not_joined(cluster);
  if (!cluster.allows_threads) {
    throw RunError(
        "this MPI does not allow threads, which shoal needs (MPI_THREAD_FUNNELED). Use one that does, or "
        "give each task a --shard and --no-mpi.");
  }
}

Placement placement_of(const Cluster& cluster, const Shard& shard) {
  const auto shards = static_cast<int>(shard.count);
  // Each shard may be started in a different way, so their choice of back end depends only on their count.
  if (shards > 1 && cluster.all_ranks > 1) return {cluster.place, cluster.node_ranks, shards};
  if (shards > 1) return {static_cast<int>(shard.index), shards, shards};
  // All the ranks of a node may have to share one GPU.
  if (cluster.ranks > 1)
    return {cluster.place, cluster.node_ranks, cluster.ranks, cluster.most_cores, cluster.most_node_ranks};
  // A launcher that does not say how many tasks it started may have started one for each GPU.
  return {cluster.launch.task, cluster.launch.tasks.value_or(std::numeric_limits<int>::max())};
}

const char* slurm_mpi_type() {
  switch (mpi::library()) {
    case mpi::Library::none: return "none";
    case mpi::Library::open_mpi: return "pmix";
    case mpi::Library::mpich: return "pmi2";
  }
  SHOAL_UNREACHABLE();
}

}  // namespace shoal
