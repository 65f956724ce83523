#pragma once

#include <mutex>

#include "host/analyses/randomization/studies.hpp"

namespace shoal {

/// The tasks of a job whose tests may be calibrated. The real tests come first, and then study 1 of each,
/// study 2 of each, and so on. So a stored job can be extended by more studies, or by its first.
class Calibration {
 public:
  /// `tests` are the sizes of the real ones. With no `studies` they are the whole job.
  Calibration(std::vector<TaskSize> tests, std::size_t studies, std::uint64_t study_replicates);
  Calibration(std::vector<TaskSize> tests, const CalibrationSettings& settings);

  [[nodiscard]] std::vector<TaskSize> sizes() const;
  [[nodiscard]] std::size_t studies() const { return studies_; }
  [[nodiscard]] std::size_t test_of(std::size_t task) const { return task % tests_.size(); }
  [[nodiscard]] bool is_study(std::size_t task) const { return task >= tests_.size(); }

  /// What the task tests, given the `real` test that it belongs to: that itself, or an unfished study of it.
  [[nodiscard]] Trial test_for(std::size_t task, const Trial& real, const Team& team) const;

  // The rest are for a finished job.

  [[nodiscard]] const TaskState& study_state(const JobState& state, std::size_t test,
                                             std::size_t study) const {
    return state.at(study * tests_.size() + test);
  }

  /// Of the test's studies that could be tested.
  [[nodiscard]] StudyValues study_values(const JobState& state, std::size_t test, std::size_t scoring,
                                         const Team& team) const;

  /// The real test's, calibrated if there are studies.
  [[nodiscard]] std::vector<TestedStatistic> statistics(const JobState& state, std::size_t test,
                                                        std::size_t scoring, double significance,
                                                        const Team& team) const;

  /// Among the studies of the real tests that did not fail themselves.
  [[nodiscard]] StudyFailures failures(const JobState& state) const;

 private:
  void require_passable(std::size_t test, const kernels::Experiment& truth, const Team& team) const;

  std::vector<TaskSize> tests_;
  std::size_t studies_;
  std::uint64_t study_replicates_;
  StudyMaker maker_;
  mutable std::mutex mutex_;
  mutable std::map<std::size_t, std::string> impassable_;  ///< why, by test; empty if it can be passed
};

}  // namespace shoal
