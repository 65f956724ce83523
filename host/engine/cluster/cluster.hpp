#pragma once

#include <optional>
#include <string>

#include "shoal/error.hpp"

namespace shoal {

/// The MPI ranks of this job. MPI starts only under a launcher; otherwise there is one rank.
class Cluster {
 public:
  Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();  // NOLINT(performance-trivially-destructible): it is trivial only in a build without MPI

  static bool is_built_in();

  void send(int to, const std::string& message) const;
  /// The sender of a waiting message, if there is one.
  [[nodiscard]] std::optional<int> poll() const;
  [[nodiscard]] std::string receive(int from) const;
  /// Ends every rank.
  [[noreturn]] void abort(int status) const;

  int rank = 0;
  int ranks = 1;
  int place = 0;  ///< among the ranks on this node
  int cores = 0;  ///< this rank's share of the node; 0 when it is alone
};

/// The number of tasks that mpirun or srun started; 1 without a launcher.
int launched_tasks();

}  // namespace shoal
