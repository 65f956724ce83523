// Simulation work in the one shape that threads, ranks, shards and checkpoints all handle:
// numbered tasks, each a run of replicates that are tallied.
#pragma once

#include <functional>

#include "host/engine/tally.hpp"
#include "host/io/result.hpp"

namespace shoal {

struct Task {
  kernels::Experiment experiment;
  /// Adds an outcome, whose first replicate is given, to an empty tally.
  std::function<void(const kernels::Outcome&, std::uint64_t, Tally&)> tally;
  Json facts;  ///< kept with the tally, so that finishing need not prepare the task again
};

struct TaskSize {
  std::uint64_t replicates = 0;
  double cost = 1;  ///< of a replicate, in series of 200 years; it only sizes and balances the pieces
};

class Job {
 public:
  Job() = default;
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  virtual ~Job() = default;

  [[nodiscard]] virtual std::vector<TaskSize> sizes() const = 0;
  /// Any thread or rank may call this, and all get the same. InputError makes the task a failure.
  [[nodiscard]] virtual Task prepare(std::size_t task) const = 0;
  /// Whether the job goes on when this task fails.
  [[nodiscard]] virtual bool survives_failure(std::size_t /*task*/) const { return false; }
  [[nodiscard]] virtual Result finish(const Progress& progress) const = 0;
};

/// For TaskSize: `slots` series of `years` years, each scored or harvested in several `ways`.
inline double replicate_cost(std::size_t slots, std::int64_t years, std::size_t ways = 1) {
  return static_cast<double>(slots) * static_cast<double>(years) / 200 *
         (1 + static_cast<double>(ways - 1) / 40);
}

}  // namespace shoal
