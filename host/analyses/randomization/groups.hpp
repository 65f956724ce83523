// The test of each group of the stocks alone, and of whether the groups differ (docs/randomization.md).
#pragma once

#include "host/analyses/randomization/calibration.hpp"

namespace shoal {

/// In the job, test 0 is the test of all the stocks, and test g + 1 is the test of group g.
class Groups {
 public:
  /// There are no groups unless the settings name a column. Records in `initial` those that cannot be fitted.
  Groups(const TestSetup& pooled, RunResult& initial);

  /// The size of the test of all the stocks, followed by the size of each group's test.
  [[nodiscard]] std::vector<TaskSize> sizes(const TestSetup& pooled) const;

  [[nodiscard]] Task prepare(std::size_t task, const Calibration& calibration, const Team& team) const;

  void finish(const JobState& state, const Calibration& calibration, const Team& team,
              RunResult& result) const;

 private:
  std::vector<Named<TestSetup>> groups_;
};

}  // namespace shoal
