#pragma once

#include "host/engine/cluster/launcher.hpp"
#include "host/engine/cluster/mpi.hpp"
#include "host/engine/device_list.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// From --mpi and --no-mpi.
enum class MpiChoice { guess, on, off };

/// The ranks that share this process's job. Without MPI there is one.
struct Cluster : mpi::Membership {
  Launch launch;
  bool has_started = false;  ///< MPI, which must then be finished
  int unfinished = 0;        ///< on rank 0, the other ranks that it has not yet sent home
};

/// Starts MPI if the launch or the choice calls for it. Tasks that have different shards work apart.
/// check_cluster() must follow.
Cluster join_cluster(const Launch& launch, MpiChoice choice, std::optional<int> shard);

/// Throws if the launcher's tasks would each repeat the whole job, or if MPI cannot serve.
void check_cluster(const Cluster& cluster, MpiChoice choice, bool has_shard);

/// Which of the node's GPUs this process should take, given its rank and its shard.
Placement placement_of(const Cluster& cluster, const Shard& shard);

/// The value of srun's --mpi that this build needs.
const char* slurm_mpi_type();

}  // namespace shoal
