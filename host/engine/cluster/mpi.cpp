// MPI's default error handler ends the job with a message, so its calls need no checks here.
#include "host/engine/cluster/mpi.hpp"

#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <thread>
#include <vector>

namespace shoal::mpi {
namespace {

/// This is a global because MPI's own state is global to the process.
MPI_Comm own_group = MPI_COMM_NULL;

/// Returns this rank's share of the cores. Each core is divided equally among the ranks that may run on it.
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

/// Sleeps until the request is done. MPI_Wait spins, which would take a core from ranks that still work.
void wait_idly(MPI_Request& request) {
  constexpr std::chrono::microseconds pause(200);
  for (int is_done = 0; MPI_Test(&request, &is_done, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_done == 0;)
    std::this_thread::sleep_for(pause);
}

}  // namespace

Library library() {
#ifdef OPEN_MPI
  return Library::open_mpi;
#else
  return Library::mpich;
#endif
}

Membership start(int group) {
  int thread_level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_level);
  Membership member{.allows_threads = thread_level >= MPI_THREAD_FUNNELED};
  MPI_Comm_size(MPI_COMM_WORLD, &member.all_ranks);
  // Equal keys keep the launcher's order of ranks.
  MPI_Comm_split(MPI_COMM_WORLD, group, 0, &own_group);
  MPI_Comm_size(own_group, &member.ranks);
  MPI_Comm_rank(own_group, &member.rank);
  if (member.all_ranks == 1) return member;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_rank(node, &member.place);
  MPI_Comm_size(node, &member.node_ranks);
  member.cores = share_of_cores(node);
  MPI_Comm_free(&node);
  MPI_Allreduce(&member.node_ranks, &member.most_node_ranks, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  MPI_Allreduce(&member.cores, &member.most_cores, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  return member;
}

void send(int to, const std::string& message) {
  MPI_Send(message.data(), static_cast<int>(message.size()), MPI_BYTE, to, 0, own_group);
}

std::optional<int> poll() {
  int waiting = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, 0, own_group, &waiting, &status);
  return waiting != 0 ? std::optional(status.MPI_SOURCE) : std::nullopt;
}

std::string receive(int from) {
  MPI_Status status;
  MPI_Probe(from, 0, own_group, &status);
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string message(size, '\0');
  MPI_Recv(message.data(), size, MPI_BYTE, from, 0, own_group, MPI_STATUS_IGNORE);
  return message;
}

int agree_on(int status) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&status, 1, MPI_INT, 0, own_group, &request);
  wait_idly(request);
  // A launcher kills the others when one rank fails, and another group may still be at work.
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  wait_idly(request);
  return status;
}

void finish() {
  MPI_Comm_free(&own_group);
  MPI_Finalize();
}

void abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace shoal::mpi
