#include "host/engine/cluster/leaving.hpp"

#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <thread>

#include "host/core/text.hpp"

namespace shoal {
namespace {

/// Waits for the launcher to drain a pipe, since on an abort it discards whatever it has not yet read.
void wait_until_read(int stream) {
  constexpr int most_pauses = 1000;
  constexpr std::chrono::milliseconds pause(2);
  struct stat kind {};
  if (fstat(stream, &kind) != 0 || !S_ISFIFO(kind.st_mode)) return;
  for (int pauses = 0; pauses < most_pauses; ++pauses) {
    int unread = 0;
    if (ioctl(stream, FIONREAD, &unread) != 0 || unread == 0) return;
    std::this_thread::sleep_for(pause);
  }
}

/// Sends PMI-1's abort command, since MPI_Abort does not tell the launcher when there is only one rank.
void abort_only_task(int pmi_socket, int status) {
  wait_until_read(STDERR_FILENO);
  const std::string request = fmt::format("cmd=abort exitcode={}\n", status);
  send(pmi_socket, request.data(), request.size(), MSG_NOSIGNAL);
  // Wait for the launcher to end this process. If it exited first, the request might never be read.
  constexpr std::chrono::seconds patience(2);
  std::this_thread::sleep_for(patience);
}

}  // namespace

int leave_cluster(const Cluster& cluster, int status, bool was_signalled) {
  const Launch& launch = cluster.launch;
  if (cluster.has_started) status = mpi::agree_on(status);
  if (status != 0 && was_signalled && cluster.rank == 0 && may_lose_status(launch)) {
    if (cluster.all_ranks > 1) abort_cluster(status);
    if (launch.is_alone() && launch.pmi_socket) abort_only_task(*launch.pmi_socket, status);
  }
  if (cluster.has_started) mpi::finish();
  return status;
}

void abort_cluster(int status) {
  wait_until_read(STDERR_FILENO);
  mpi::abort(status);
}

}  // namespace shoal
