// Simulation work in the one shape that threads, ranks, shards and checkpoints all handle:
// numbered tasks, each a run of replicates that are tallied.
#pragma once

#include <functional>

#include "host/core/parallel.hpp"
#include "host/engine/kernel_variant.hpp"
#include "host/engine/tally.hpp"

namespace shoal {

struct Task {
  static constexpr std::uint64_t every_replicate = UINT64_MAX;

  kernels::Experiment experiment;
  /// The real stocks' statistics, by scoring, against which each replicate's are tallied. Empty in a harvest.
  std::vector<double> observed;
  /// Adds to the tally what is kept of single replicates, given an outcome and the number of its first
  /// replicate. A GPU that makes the tally itself omits replicates from `kept` on from that outcome.
  std::function<void(const kernels::Outcome&, std::uint64_t, Tally&)> keep;
  std::uint64_t kept = 0;
  std::optional<TestFacts> facts;
};

/// What is known of a task before it is prepared. The unit of cost is one series of 200 years on a CPU core.
/// Costs only size the chunks and choose the back end.
struct TaskSize {
  std::uint64_t replicates = 0;
  std::size_t stocks = 1;
  double cost = 1;  ///< the cost of one replicate
  /// The medians and tables that every task needs take about a tenth of a millisecond.
  double preparation_cost = 300;
  double tally_cost = 0;  ///< the cost for each replicate, if the host must tally what a GPU simulates
  KernelVariant variant;
  /// Tasks with the same non-zero number differ only in their filters (see kernels::cpu::Variant), so they
  /// can share simulated attempts.
  std::size_t filter_group = 0;

  /// The size of this test when it is run on a simulated study, whose stocks must first be made and fitted.
  [[nodiscard]] TaskSize of_study(std::uint64_t study_replicates) const {
    constexpr double cost_per_stock = 15;
    TaskSize study = *this;
    study.replicates = study_replicates;
    study.preparation_cost += cost_per_stock * static_cast<double>(stocks);
    study.filter_group = 0;
    return study;
  }
};

class Job {
 public:
  Job() = default;
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  virtual ~Job() = default;

  [[nodiscard]] virtual std::vector<TaskSize> sizes() const = 0;

  /// Returns the same task on any thread or rank. An InputError marks the task as failed.
  [[nodiscard]] virtual Task prepare(std::size_t task, const Team& team) const = 0;

  /// Whether the job goes on when this task fails.
  [[nodiscard]] virtual bool survives_failure(std::size_t /*task*/) const { return false; }

  /// Whether to simulate again what an earlier release stored, because it lacks results and costs little.
  [[nodiscard]] virtual bool is_worth_repeating(const JobState& /*stored*/) const { return false; }
};

template <class JobResult>
class JobFor : public Job {
 public:
  /// Builds the result, once every task is done or has failed.
  [[nodiscard]] virtual JobResult finish(const JobState& state, const Team& team) const = 0;
};

/// The cost of a replicate of `slots` series of `years` years, each scored in several `ways`.
inline double replicate_cost(std::size_t slots, int years, std::size_t ways = 1) {
  constexpr double unit_years = 200;
  constexpr double ways_per_series = 40;  // Scoring a series this often costs as much as making it.
  return static_cast<double>(slots) * years / unit_years *
         (1 + static_cast<double>(ways - 1) / ways_per_series);
}

/// The size of a test of this many stocks, with each series scored in several `ways`.
inline TaskSize test_size(const NullModel& null, std::size_t stocks, std::size_t ways) {
  return {.replicates = null.replicates,
          .stocks = stocks,
          .cost = replicate_cost(stocks, null.years, ways),
          .variant = KernelVariant::of_test(null, stocks)};
}

}  // namespace shoal
