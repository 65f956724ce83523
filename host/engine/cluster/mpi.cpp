// MPI's default error handler ends the job with a message, so its calls need no checks here.
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "host/engine/cluster/cluster.hpp"

namespace shoal {
namespace {

bool is_started() {
  int started = 0;
  MPI_Initialized(&started);
  return started != 0;
}

/// Each core that this rank may run on is shared equally among the ranks that may.
int share_of_cores(MPI_Comm node) {
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  sched_getaffinity(0, sizeof allowed, &allowed);
  std::vector<int> users(CPU_SETSIZE);
  for (int core = 0; core < CPU_SETSIZE; ++core) users[core] = CPU_ISSET(core, &allowed) ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, node);
  double share = 1e-9;
  for (int core = 0; core < CPU_SETSIZE; ++core) share += CPU_ISSET(core, &allowed) ? 1.0 / users[core] : 0;
  return std::max(1, static_cast<int>(share));
}

}  // namespace

Cluster::Cluster() {
  if (launched_tasks() <= 1) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks == 1) {
    MPI_Finalize();
    throw InputError(
        "the launcher started several tasks, but MPI joined none of them. Use the mpirun of the MPI that "
        "shoal was built with, or `srun --mpi=pmix`.");
  }
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &node);
  MPI_Comm_rank(node, &place);
  cores = share_of_cores(node);
  MPI_Comm_free(&node);
}

Cluster::~Cluster() {
  if (is_started()) MPI_Finalize();
}

bool Cluster::is_built_in() { return true; }

void Cluster::send(int to, const std::string& message) const {
  MPI_Send(message.data(), static_cast<int>(message.size()), MPI_BYTE, to, 0, MPI_COMM_WORLD);
}

std::optional<int> Cluster::poll() const {
  int waiting = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
  return waiting != 0 ? std::optional(status.MPI_SOURCE) : std::nullopt;
}

std::string Cluster::receive(int from) const {
  MPI_Status status;
  MPI_Probe(from, 0, MPI_COMM_WORLD, &status);
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string message(size, '\0');
  MPI_Recv(message.data(), size, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

void Cluster::abort(int status) const {
  if (is_started()) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace shoal
