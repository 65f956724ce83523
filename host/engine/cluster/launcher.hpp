// Finds from the environment which launcher started this process. docs/cluster.md lists the variables.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace shoal {

enum class Launcher { none, open_mpi, mpich, pals, slurm, pmi, pmix };

/// How a launcher lets MPI find the other tasks.
enum class Wiring { none, pmi, pmix, own };

struct Launch {
  Launcher launcher = Launcher::none;
  Wiring wiring = Wiring::own;
  int task = 0;
  std::optional<int> tasks = 1;   ///< empty if the launcher does not say
  bool is_replica = false;        ///< every task is known to run this very command
  std::optional<int> pmi_socket;  ///< a file descriptor that leads to the launcher

  [[nodiscard]] bool is_alone() const { return tasks == 1; }
  [[nodiscard]] bool has_others() const { return task > 0 || tasks > 1; }

  /// Returns a clause such as "Slurm started 4 tasks".
  [[nodiscard]] std::string description() const;
};

struct Surroundings {
  std::function<const char*(const char*)> variable;  ///< looks up an environment variable; null if unset
  std::string program;                               ///< the last part of argv[0]
  std::string parent;                                ///< the name of the parent process
  bool has_terminal = false;                         ///< whether there is a controlling terminal
};

Surroundings own_surroundings();

Launch find_launch(const Surroundings& surroundings);

}  // namespace shoal
