#pragma once

#include "tests/support/shell.hpp"

namespace shoal::test {

/// Each file's text, by name.
using Contents = std::map<std::string, std::string>;

/// A user's working folder. It starts with the example series, as x.csv.
class Workplace : public Scratch {
 public:
  Workplace();

  [[nodiscard]] Finished run(const std::string& commands) const;
  /// The same, where only loopback can be reached. `shoal` is the build on that MPI: openmpi, mpich or none.
  [[nodiscard]] Finished run_isolated(const std::string& mpi, const std::string& commands) const;

  /// The standard output of commands that must all succeed.
  std::string must(const std::string& commands) const;  // NOLINT(modernize-use-nodiscard): often not wanted
  /// The message of commands that must fail with this status.
  [[nodiscard]] std::string refusal(const std::string& commands, int status = 2) const;

  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const;
  /// Of all that can be read as a file in the folder, hidden or not.
  [[nodiscard]] Contents contents(const std::string& folder) const;
};

/// Whether the tests' build has a program on this MPI, and it can be kept on loopback.
bool can_run_isolated(const std::string& mpi);

}  // namespace shoal::test
