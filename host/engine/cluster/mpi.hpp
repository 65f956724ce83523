// The MPI calls that shoal needs. mpi.cpp defines them, or absent.cpp in a build without MPI.
#pragma once

#include <optional>
#include <string>

namespace shoal::mpi {

enum class Library { none, open_mpi, mpich };

/// Any library other than Open MPI counts as `mpich`.
Library library();

struct Membership {
  int all_ranks = 1;  ///< the number of ranks that were started together
  int ranks = 1;      ///< the number of ranks in this rank's group
  int rank = 0;
  int place = 0;            ///< this rank's index among those on its node
  int node_ranks = 1;       ///< the number of ranks on this node
  int cores = 0;            ///< this rank's share of the node; 0 when it is alone
  int most_node_ranks = 1;  ///< the largest `node_ranks` of any rank
  int most_cores = 0;       ///< the largest `cores` of any rank
  bool allows_threads = true;
};

/// Starts MPI. The other functions then reach the ranks that gave the same `group`.
Membership start(int group);

void send(int to, const std::string& message);
/// The sender of a waiting message, if there is one.
std::optional<int> poll();
std::string receive(int from);

/// Waits for every rank of every group, and returns the `status` of this group's rank 0.
int agree_on(int status);

void finish();

/// Ends every rank. The launcher may drop what they have just printed.
[[noreturn]] void abort(int status);

}  // namespace shoal::mpi
