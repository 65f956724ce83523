// The cost of a harvest trial, and the performance measures that its tally holds.
#pragma once

#include "host/engine/job.hpp"
#include "shoal/risk.hpp"

namespace shoal {

TaskSize trial_size(const kernels::Experiment& experiment, std::uint64_t replicates);

/// A view of a trial's tally. Both must outlive it.
class TrialMeasures {
 public:
  /// Throws InputError if the tally does not fit the trial.
  TrialMeasures(const kernels::HarvestTrial& trial, const Tally& tally);

  [[nodiscard]] std::uint64_t replicates() const { return tally_.moments.front().count; }
  /// The replicates that have the measures which releases 1.0 and 1.1 did not store.
  [[nodiscard]] std::uint64_t replicates_with_every_measure() const;

  /// Returns `row` with the measures of one rule under one steepness, both given by their index.
  [[nodiscard]] RuleOutcome measured(RuleOutcome row, std::size_t rule, std::size_t steepness) const;

  struct Worst {
    double mean_catch = infinity;  ///< the least over the steepnesses
    double risk = -infinity;       ///< the highest
    double risk_error = 0;
    std::size_t steepness = 0;  ///< the one with that risk, or of several the one with least catch
  };
  [[nodiscard]] Worst worst(std::size_t rule, RiskMeasure measure) const;

 private:
  const kernels::HarvestTrial& trial_;
  const Tally& tally_;
  HarvestLayout layout_;
};

}  // namespace shoal
