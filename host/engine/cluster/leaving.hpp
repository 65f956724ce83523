// Ends a rank in such a way that its launcher shows its messages and its status.
#pragma once

#include "host/engine/cluster/cluster.hpp"

namespace shoal {

/// Once it has passed on a signal, MPICH's launcher often exits with 0, whatever its ranks exit with.
inline bool may_lose_status(const Launch& launch) { return launch.launcher == Launcher::mpich; }

/// Finalises MPI and returns rank 0's status. Aborts if the launcher would otherwise report success.
int leave_cluster(const Cluster& cluster, int status, bool was_signalled);

/// Ends every rank, once the launcher has taken what this one has printed.
[[noreturn]] void abort_cluster(int status);

}  // namespace shoal
