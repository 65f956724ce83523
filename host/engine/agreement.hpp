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
  double same_attempt = 0;         ///< share of the slots
  double worst_minimum_error = 0;  ///< relative, among those slots
  double worst_z = missing;  ///< between the means of a result on separate draws, if those were compared
  std::vector<std::string> problems;  ///< each says where; empty if the back ends agree
};

/// Holds what the reference back end gives for the first replicates of an experiment.
class ReferenceRun {
 public:
  ReferenceRun(kernels::Experiment experiment, std::uint64_t replicates, std::stop_token stop = {});

  /// On the same draws: each slot's attempt and minimum, and each replicate's results.
  [[nodiscard]] Agreement compare_slots(kernels::Engine& engine) const;
  /// That, and in distribution, on as many later replicates.
  [[nodiscard]] Agreement compare(kernels::Engine& engine) const;

 private:
  kernels::Experiment experiment_;
  kernels::Outcome expected_;
};

}  // namespace shoal
