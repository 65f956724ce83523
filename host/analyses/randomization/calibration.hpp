#pragma once

#include <mutex>

#include "host/analyses/randomization/studies.hpp"

namespace shoal {

/// The tasks of a job whose tests may be calibrated. The real tests come first, and then study 1 of each,
/// study 2 of each, and so on. So a stored job can be extended with more studies, even if it had none.
class Calibration {
 public:
  /// `tests` holds the sizes of the tests of the real stocks. If `studies` is 0, they are the whole job.
  Calibration(std::vector<TaskSize> tests, std::size_t studies, std::uint64_t study_replicates);
  Calibration(std::vector<TaskSize> tests, const CalibrationSettings& settings);

  [[nodiscard]] std::vector<TaskSize> sizes() const;
  [[nodiscard]] std::size_t studies() const { return studies_; }
  [[nodiscard]] std::size_t test_of(std::size_t task) const { return task % tests_.size(); }
  [[nodiscard]] bool is_study(std::size_t task) const { return task >= tests_.size(); }

  /// Returns `real` for a task that tests the real stocks, and otherwise its test of an unfished study.
  [[nodiscard]] TestSetup test_for(std::size_t task, const TestSetup& real, const Team& team) const;

  // The functions below read the state of a finished job.

  [[nodiscard]] const TaskState& study_state(const JobState& state, std::size_t test,
                                             std::size_t study) const {
    return state.at(study * tests_.size() + test);
  }

  /// The statistics of each of the test's studies, leaving out those that failed.
  [[nodiscard]] StudyValues study_values(const JobState& state, std::size_t test, std::size_t scoring,
                                         const Team& team) const;

  /// The statistics of the real stocks, with calibrated P values if there are studies.
  [[nodiscard]] std::vector<TestedStatistic> statistics(const JobState& state, std::size_t test,
                                                        std::size_t scoring, double significance,
                                                        const Team& team) const;

  /// Counts the failed studies, ignoring those whose real test also failed.
  [[nodiscard]] StudyFailures failures(const JobState& state) const;

 private:
  void check_filters(std::size_t test, const kernels::Experiment& truth, const Team& team) const;

  std::vector<TaskSize> tests_;
  std::size_t studies_;
  std::uint64_t study_replicates_;
  StudyMaker maker_;
  mutable std::mutex mutex_;
  mutable std::map<std::size_t, std::string> filter_errors_;  ///< by test; empty if the filters pass
};

}  // namespace shoal
