#pragma once

#include "host/engine/cluster/launcher.hpp"
#include "host/engine/cluster/mpi.hpp"
#include "host/engine/device_list.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// What the user chose with --mpi or --no-mpi.
enum class MpiChoice { guess, on, off };

/// The ranks that share this process's job. Without MPI there is one.
struct Cluster : mpi::Membership {
  Launch launch;
  bool has_started = false;  ///< whether MPI was started, and so must be finalised
  int unfinished = 0;        ///< on rank 0, how many other ranks have not yet been told to stop
};

/// Starts MPI if the launch or the choice calls for it. Tasks with different shards form separate groups.
/// Call check_cluster() afterwards.
Cluster join_cluster(const Launch& launch, MpiChoice choice, std::optional<int> shard);

/// Throws if the launcher's tasks would each repeat the whole job, or if MPI is absent or forbids threads.
void check_cluster(const Cluster& cluster, MpiChoice choice, bool has_shard);

/// Which of the node's GPUs this process should take, given its rank and its shard.
Placement placement_of(const Cluster& cluster, const Shard& shard);

/// The value of srun's --mpi that this build needs.
const char* slurm_mpi_type();

}  // namespace shoal
