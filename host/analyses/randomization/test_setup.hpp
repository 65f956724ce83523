// The inputs of one randomization test. The jobs of run, calibrate, power and sweep are made of such tests.
#pragma once

#include <memory>

#include "host/analyses/fit/fitted_data.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// The collapse definition and the levels by which both the real and the simulated series are scored.
struct CollapseCriteria {
  kernels::Scoring scoring;
  double peak_coverage = 1;
};

CollapseCriteria criteria_of(const TestSettings& settings);

/// A set of fitted stocks, their null model, and one or more sets of criteria that share a simulation.
struct TestSetup {
  std::shared_ptr<const FittedData> fits;
  NullModel null;
  std::vector<CollapseCriteria> criteria;
  bool uses_own_fit = false;  ///< whether the one stock is simulated from its own fit, not from a density
  int first_slot = 0;         ///< tests whose slots do not overlap have separate draws

  [[nodiscard]] TaskSize size() const;

  /// Both functions throw InputError if the stocks cannot be tested with these settings.
  [[nodiscard]] kernels::Experiment experiment() const;
  [[nodiscard]] Task task() const;
};

/// Sets up the test of all the stocks together.
TestSetup pooled_setup(FittedData fits, const TestSettings& settings);

/// Sets up the test of one stock against its own fit. Its row in the table is also its slot.
TestSetup single_stock_setup(const FittedData& fits, std::size_t row, const TestSettings& settings);

}  // namespace shoal
