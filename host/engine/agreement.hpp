#pragma once

#include <string>
#include <vector>

#include "kernels/engine.hpp"

namespace shoal {

/// Fewer replicates than this are compared only slot by slot.
constexpr int least_for_distribution = 30;

/// How closely a back end follows the reference. docs/design.md gives the limits.
struct Agreement {
  std::size_t slots = 0;
  double same_attempt = 0;            ///< the share of the slots that accept the same attempt
  double worst_minimum_error = 0;     ///< the largest relative error among those slots
  double worst_z = missing;           ///< the largest z score between means on separate draws, if compared
  std::vector<std::string> problems;  ///< where the back ends differ; empty if they agree
};

/// Holds what the reference back end gives for the first replicates of an experiment.
class ReferenceRun {
 public:
  ReferenceRun(kernels::Experiment experiment, std::uint64_t replicates, std::stop_token stop = {});

  /// Compares each slot's attempt and minimum, and each replicate's results, on the same random draws.
  [[nodiscard]] Agreement compare_slots(kernels::Engine& engine) const;
  /// Does compare_slots(), and also compares each result's mean with that of as many later replicates.
  [[nodiscard]] Agreement compare(kernels::Engine& engine) const;

 private:
  kernels::Experiment experiment_;
  kernels::Outcome expected_;
};

}  // namespace shoal
