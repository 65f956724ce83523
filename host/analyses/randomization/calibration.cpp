#include "host/analyses/randomization/calibration.hpp"

#include "host/analyses/randomization/statistics.hpp"
#include "host/stats/inference.hpp"

namespace shoal {

Calibration::Calibration(std::vector<TaskSize> tests, std::size_t studies, std::uint64_t study_replicates)
    : tests_(std::move(tests)), studies_(studies), study_replicates_(study_replicates) {
  check_study_count(studies_, tests_.size());
}

Calibration::Calibration(std::vector<TaskSize> tests, const CalibrationSettings& settings)
    : Calibration(std::move(tests), settings.calibrate ? settings.studies : 0, settings.study_replicates) {}

std::vector<TaskSize> Calibration::sizes() const {
  std::vector<TaskSize> sizes = tests_;
  for (std::size_t study = 1; study <= studies_; ++study) {
    for (const TaskSize& test : tests_) sizes.push_back(test.of_study(study_replicates_));
  }
  return sizes;
}

TestSetup Calibration::test_for(std::size_t task, const TestSetup& real, const Team& team) const {
  if (!is_study(task)) return real;
  const kernels::Experiment truth = real.experiment();
  check_filters(test_of(task), truth, team);
  const StudySeeds seeds = study_seeds(real.null.seed, task / tests_.size());
  return maker_.test_again(real, maker_.unfished_stocks(truth, seeds.stocks, team), seeds.test, team);
}

/// If the real test's first replicate cannot pass the filters, that test fails and its studies are of no use.
/// Checking that once saves each study from using up max_attempts.
void Calibration::check_filters(std::size_t test, const kernels::Experiment& truth, const Team& team) const {
  std::unique_lock lock(mutex_);
  if (!filter_errors_.contains(test)) {
    lock.unlock();
    std::string reason;
    try {
      std::ignore = maker_.unfished_stocks(truth, truth.null.seed, team);
    } catch (const InputError& error) {
      reason = error.what();
    }
    lock.lock();
    filter_errors_[test] = reason;
  }
  if (!filter_errors_[test].empty()) throw InputError(filter_errors_[test]);
}

StudyValues Calibration::study_values(const JobState& state, std::size_t test, std::size_t scoring,
                                      const Team& team) const {
  StudyValues values;
  for (std::size_t study = 1; study <= studies_; ++study) {
    team.check_stop();
    const TaskState& done = study_state(state, test, study);
    if (done.failure.empty()) add_study(values, study, done, scoring);
  }
  return values;
}

std::vector<TestedStatistic> Calibration::statistics(const JobState& state, std::size_t test,
                                                     std::size_t scoring, double significance,
                                                     const Team& team) const {
  std::vector<TestedStatistic> real = tested_statistics(state.at(test), scoring);
  if (studies_ == 0) return real;
  const StudyValues values = study_values(state, test, scoring, team);
  // If a study has too few replicates ever to give a significant P, there is no false positive rate.
  const bool can_reject = monte_carlo_p(0, study_replicates_) <= significance;
  for (int index = 0; index < statistic::count; ++index) {
    Calibrated& own = real[index].calibrated.emplace(calibrated_by(values[index], real[index], significance));
    if (!can_reject) own.false_positive_rate = own.false_positive_low = own.false_positive_high = missing;
  }
  return real;
}

StudyFailures Calibration::failures(const JobState& state) const {
  StudyFailures failures;
  for (const auto& [task, done] : state) {
    const bool counts = is_study(task) && state.at(test_of(task)).failure.empty();
    if (counts && !done.failure.empty()) failures.add(done.failure);
  }
  return failures;
}

}  // namespace shoal
