#include "host/analyses/calibrate/calibrate.hpp"

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/randomization/calibration.hpp"
#include "host/analyses/randomization/statistics.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

std::vector<double> p_shares(const std::vector<StudyValue>& studies) {
  constexpr int bin_count = 20;
  const std::vector<double> values = present_values(column_of(studies, &StudyValue::p));
  std::vector<double> bins(bin_count);
  // A P on the edge of a bin belongs to the one below.
  for (const double p : values) bins[static_cast<std::size_t>(p * bin_count - 1e-9)] += 1;
  for (double& bin : bins) bin /= static_cast<double>(values.size());
  return bins;
}

CalibratedStatistic calibrated_row(const TestedStatistic& real, const Calibrated& calibrated) {
  return {.name = real.name,
          .observed = real.observed,
          .null_mean = real.null_mean,
          .null_sd = real.null_sd,
          .z = real.z,
          .p = real.p,
          .calibrated_p = calibrated.calibrated_p,
          .calibrated_p_error = calibrated.calibrated_p_error,
          .false_positive_rate = calibrated.false_positive_rate,
          .false_positive_low = calibrated.false_positive_low,
          .false_positive_high = calibrated.false_positive_high,
          .studies = calibrated.studies,
          .not_available = real.not_available};
}

/// Makes a row for each statistic of each study, ordered by study.
std::vector<StudyTest> study_rows(const StudyValues& values, const std::vector<TestedStatistic>& real) {
  std::vector<StudyTest> rows;
  for (std::size_t i = 0; i < values.front().size(); ++i) {
    for (int index = 0; index < statistic::count; ++index) {
      const StudyValue& value = values[index][i];
      rows.push_back({.study = value.study,
                      .statistic = real[index].name,
                      .observed = value.observed,
                      .z = value.z,
                      .p = value.p});
    }
  }
  return rows;
}

/// Task 0 tests the real stocks; task s tests study s.
class CalibrationJob final : public JobFor<CalibrateResult> {
 public:
  CalibrationJob(FittedData real, CalibrateResult initial)
      : initial_(std::move(initial)),
        settings_(initial_.settings),
        real_(pooled_setup(std::move(real), settings_)),
        calibration_({real_.size()}, settings_.studies, settings_.null.replicates) {
    initial_.stocks = real_.experiment().null.slots;
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override { return calibration_.sizes(); }
  [[nodiscard]] bool survives_failure(std::size_t task) const override { return calibration_.is_study(task); }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    return calibration_.test_for(task, real_, team).task();
  }

  [[nodiscard]] CalibrateResult finish(const JobState& state, const Team& team) const override {
    CalibrateResult result = initial_;
    add_warnings(real_.fits->warnings, result);
    const StudyFailures failures = calibration_.failures(state);
    result.failed_studies = failures.count;
    result.studies = calibration_.studies() - failures.count;
    if (result.studies == 0)
      throw input_error("no simulated study could be tested. The first: {}", failures.first);
    failures.warn(result);

    const std::vector<TestedStatistic> real = tested_statistics(state.at(0), 0);
    const StudyValues values = calibration_.study_values(state, 0, 0, team);
    for (int index = 0; index < statistic::count; ++index) {
      const Calibrated calibrated = calibrated_by(values[index], real[index], settings_.scoring.significance);
      result.statistics.push_back(calibrated_row(real[index], calibrated));
      result.p_shares.push_back({real[index].name, p_shares(values[index])});
    }
    result.study_tests = study_rows(values, real);
    leave_out(real_.fits->left_out, result);
    return result;
  }

 private:
  CalibrateResult initial_;
  const CalibrateSettings& settings_;
  TestSetup real_;
  Calibration calibration_;
};

}  // namespace

std::unique_ptr<JobFor<CalibrateResult>> make_calibration_job(const TestData& data,
                                                              const CalibrateSettings& settings,
                                                              const Team& team) {
  auto initial = begun<CalibrateResult>(settings);
  take_input(data, initial);
  warn_of_unused(unused_in_test(settings), initial);
  return std::make_unique<CalibrationJob>(fit_data(data, settings.null.fit, team.silent()),
                                          std::move(initial));
}

CalibrateResult calibrate(const TestData& data, const CalibrateSettings& settings, const Context& context) {
  return run_job(*make_calibration_job(data, settings, Team(context)), context);
}

}  // namespace shoal
