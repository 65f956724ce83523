#include "host/analyses/randomization/calibration.hpp"
#include "host/analyses/randomization/conflicts.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/core/inference.hpp"
#include "host/core/rows.hpp"
#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

void fill_stock_test(StockTest& test, const std::vector<TestedStatistic>& statistics) {
  const TestedStatistic& minimum = statistics[statistic::median_minimum];
  test.p = minimum.p;
  test.p_opposite = minimum.p_opposite;
  test.p_error = minimum.p_error;
  test.null_mean = minimum.null_mean;
  test.null_sd = minimum.null_sd;
  test.null_mean_error = minimum.null_mean_error;
  test.collapsed = statistics[statistic::share_collapsed].observed;
  test.null_collapse_probability = statistics[statistic::share_collapsed].null_mean;
  test.calibrated = minimum.calibrated;
}

void adjust_for_many_tests(std::vector<StockTest>& tests) {
  const auto calibrated_p = [](const StockTest& test) {
    return test.calibrated ? test.calibrated->calibrated_p : missing;
  };
  const std::vector<double> nominal = benjamini_hochberg(column_of(tests, &StockTest::p));
  const std::vector<double> calibrated = benjamini_hochberg(column_of(tests, calibrated_p));
  for (std::size_t i = 0; i < tests.size(); ++i) {
    tests[i].p_adjusted = nominal[i];
    tests[i].calibrated_p_adjusted = calibrated[i];
  }
}

/// Over the stocks that were tested.
MeanSigmas mean_sigmas(const std::vector<StockTest>& tests) {
  const auto mean_of = [&](double MeanSigmas::*member) {
    return mean(present_values(column_of(tests, [&](const StockTest& test) { return test.sigma.*member; })));
  };
  return {.fitted = mean_of(&MeanSigmas::fitted), .simulated = mean_of(&MeanSigmas::simulated)};
}

/// A test for each stock.
class PerStockJob final : public JobFor<RunResult> {
 public:
  PerStockJob(Study study, RunResult blank)
      : study_(std::move(study)),
        blank_(std::move(blank)),
        settings_(blank_.settings),
        judging_(judging_of(settings_)),
        calibration_({study_.table.rows.size(), test_of(0).size()}, settings_.calibration) {
    if (study_.fitted().empty()) {
      throw input_error(
          "no stock could be fitted: {}. Give longer series with a fishing rate, or lower fit.min_years.",
          study_.unfitted());
    }
    refuse_pooled_settings(settings_);
    // What is wrong for every stock is an error, not each one's reason.
    static_cast<void>(own_model(study_.fitted().front(), settings_.null));
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override { return calibration_.sizes(); }
  [[nodiscard]] bool survives_failure(std::size_t /*task*/) const override { return true; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    return calibration_.test_for(task, test_of(calibration_.test_of(task)), team).task();
  }

  [[nodiscard]] RunResult finish(const JobState& state, const Team& team) const override {
    RunResult result = blank_;
    for (std::size_t row = 0; row < study_.table.rows.size(); ++row)
      result.per_stock.push_back(stock_test(state, row, team));
    adjust_for_many_tests(result.per_stock);
    result.sigma = mean_sigmas(result.per_stock);
    calibration_.failures(state).warn(result);
    return result;
  }

 private:
  [[nodiscard]] Trial test_of(std::size_t row) const {
    return {.study = std::make_shared<const Study>(study_.part({row})),
            .null = settings_.null,
            .judgings = {judging_},
            .uses_own_fit = true,
            .first_slot = static_cast<int>(row)};
  }

  [[nodiscard]] StockTest stock_test(const JobState& state, std::size_t row, const Team& team) const {
    const StockFit& stock = study_.table.rows[row];
    const TaskState& done = state.at(row);
    StockTest test{
        .stock = stock.stock, .years = stock.years, .minimum = stock.minimum, .reason = done.failure};
    if (!done.failure.empty()) return test;
    fill_stock_test(test, calibration_.statistics(state, row, 0, settings_.scoring.significance, team));
    test.attempts_per_series = attempts_per_series(done.tally.rejected, settings_.null.replicates);
    test.sigma = {.fitted = stock.sigma, .simulated = done.tally.sigma.mean()};
    return test;
  }

  Study study_;
  RunResult blank_;
  const RunSettings& settings_;
  Judging judging_;
  Calibration calibration_;
};

}  // namespace

std::unique_ptr<JobFor<RunResult>> make_per_stock_job(Study study, RunResult blank) {
  return std::make_unique<PerStockJob>(std::move(study), std::move(blank));
}

}  // namespace shoal
