// One set of stocks against the null that is fitted to them. Every job of the test is made of these.
#pragma once

#include <memory>

#include "host/analyses/fit/fitted_stocks.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// One way of judging the real and the simulated series.
struct Judging {
  kernels::Scoring scoring;
  double peak_coverage = 1;
};

Judging judging_of(const TestSettings& settings);

/// A test that is ready to be run.
struct Trial {
  std::shared_ptr<const Study> study;
  NullModel null;
  std::vector<Judging> judgings;
  bool uses_own_fit = false;  ///< for a study of one stock, in place of a density
  int first_slot = 0;         ///< tests whose slots do not overlap have separate draws

  [[nodiscard]] TaskSize size() const;

  /// Both throw InputError if the stocks cannot be tested so.
  [[nodiscard]] kernels::Experiment experiment() const;
  [[nodiscard]] Task task() const;
};

/// All the stocks together, judged as the settings say.
Trial whole_test(Study study, const TestSettings& settings);

/// One of them against its own fit, in the slot of its row.
Trial lone_test(const Study& study, std::size_t row, const TestSettings& settings);

}  // namespace shoal
