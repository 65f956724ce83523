// The test of each group of the stocks alone, and of whether the groups differ (docs/randomization.md).
#pragma once

#include "host/analyses/randomization/calibration.hpp"

namespace shoal {

/// Test 0 of their job is that of all the stocks, and test g + 1 that of group g.
class Groups {
 public:
  /// There are none unless the settings name a column. Adds to `blank` the groups that cannot be fitted.
  Groups(const Trial& whole, RunResult& blank);

  /// Of the job's real tests, that of all the stocks included.
  [[nodiscard]] std::vector<TaskSize> sizes(const Trial& whole) const;

  [[nodiscard]] Task prepare(std::size_t task, const Calibration& calibration, const Team& team) const;

  void finish(const JobState& state, const Calibration& calibration, const Team& team,
              RunResult& result) const;

 private:
  std::vector<Named<Trial>> groups_;
};

}  // namespace shoal
