#include "host/analyses/randomization/calibration.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/randomization/samples.hpp"
#include "host/core/rows.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/engine/records.hpp"
#include "host/stats/inference.hpp"

namespace shoal {
namespace {

/// Each stock's first unfished minima are kept, for their 95% interval and their histogram.
constexpr std::uint64_t kept_minima = 2000;
constexpr std::size_t minimum_records = 0;

constexpr std::size_t most_stocks_with_fan = 20;
constexpr std::uint64_t series_in_fan = 200;
constexpr std::uint64_t series_in_only_fan = 1000;

void keep_minima(const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) {
  const std::size_t count = std::min<std::size_t>(outcome.replicates, kept_minima - first);
  const std::span<const float> minima = outcome.row(kernels::Rows::median(kernels::Measure::minimum));
  keep_records(std::vector<float>(minima.begin(), minima.begin() + static_cast<std::ptrdiff_t>(count)), first,
               tally.records[minimum_records]);
}

std::vector<double> null_minima(const Tally& tally) {
  const Records& records = tally.records[minimum_records];
  const std::vector<float> minima = kept_records<float>(records, unbroken_records<float>(records));
  return {minima.begin(), minima.end()};
}

void require_a_test(const std::vector<StockTest>& tests) {
  std::vector<LeftOut> untested;
  for (const StockTest& test : tests) {
    if (test.reason.empty()) return;
    untested.push_back({test.stock, test.reason});
  }
  if (untested.size() == 1)
    throw input_error("{} could not be tested: {}", untested.front().stock, untested.front().reason);
  throw input_error("no stock could be tested: {}.", reasons_for(untested));
}

void warn_of_no_fall(RunResult& result) {
  Names stocks;
  for (const StockTest& test : result.per_stock) {
    if (test.reason.empty() && test.fall < least_fall)
      stocks.push_back(fmt::format("{} ({:.0f})", test.stock, test.minimum_year));
  }
  if (stocks.empty()) return;
  result.warnings.push_back(
      fmt::format("no fall of {:.0f}% or more precedes the minimum of {}, so a small P there shows a rise "
                  "and no collapse",
                  100 * least_fall, listing(stocks)));
}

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

/// Averages the fitted and the simulated σ over the stocks that were tested.
MeanSigmas mean_sigmas(const std::vector<StockTest>& tests) {
  const auto mean_of = [&](double MeanSigmas::*member) {
    return mean(present_values(column_of(tests, [&](const StockTest& test) { return test.sigma.*member; })));
  };
  return {.fitted = mean_of(&MeanSigmas::fitted), .simulated = mean_of(&MeanSigmas::simulated)};
}

/// Task i tests stock i against its own null model. Any studies follow.
class PerStockJob final : public JobFor<RunResult> {
 public:
  PerStockJob(FittedData fits, RunResult initial)
      : fits_(std::move(fits)),
        initial_(std::move(initial)),
        settings_(initial_.settings),
        calibration_({fits_.table.rows.size(), test_of(0).size()}, settings_.calibration) {
    if (fits_.fitted().empty()) {
      throw input_error(
          "no stock could be fitted: {}. Give longer series with a fishing rate, or lower fit.min_years.",
          fits_.unfitted());
    }
    refuse_pooled_settings(settings_);
    // Settings that would fail for every stock should throw here, not be recorded as each stock's reason.
    static_cast<void>(single_stock_model(fits_.fitted().front(), settings_.null));
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override { return calibration_.sizes(); }
  [[nodiscard]] bool survives_failure(std::size_t /*task*/) const override { return true; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    Task made = calibration_.test_for(task, test_of(calibration_.test_of(task)), team).task();
    if (calibration_.is_study(task)) return made;
    made.keep = keep_minima;
    made.kept = kept_minima;
    return made;
  }

  [[nodiscard]] RunResult finish(const JobState& state, const Team& team) const override {
    RunResult result = initial_;
    for (std::size_t row = 0; row < fits_.table.rows.size(); ++row)
      result.per_stock.push_back(stock_test(state, row, team));
    require_a_test(result.per_stock);
    for (StockTest& test : result.per_stock) unmark(test.reason, result);
    adjust_for_many_tests(result.per_stock);
    warn_of_no_fall(result);
    for (const std::size_t row : rising_order(column_of(result.per_stock, &StockTest::rank_key))) {
      if (result.per_stock[row].reason.empty() && result.among_null.size() < most_stocks_with_fan)
        result.among_null.push_back(among_null(row, state.at(row).tally, team));
    }
    result.sigma = mean_sigmas(result.per_stock);
    calibration_.failures(state).warn(result);
    return result;
  }

 private:
  [[nodiscard]] TestSetup test_of(std::size_t row) const { return single_stock_setup(fits_, row, settings_); }

  [[nodiscard]] StockTest stock_test(const JobState& state, std::size_t row, const Team& team) const {
    const StockFit& stock = fits_.table.rows[row];
    const TaskState& done = state.at(row);
    StockTest test{.stock = stock.stock,
                   .years = stock.years,
                   .minimum = stock.minimum,
                   .reason = done.failure,
                   .minimum_year = stock.minimum_year,
                   .fall = stock.fall};
    if (!done.failure.empty()) return test;
    fill_stock_test(test, calibration_.statistics(state, row, 0, settings_.scoring.significance, team));
    test.attempts_per_series = attempts_per_series(done.tally.rejected, settings_.null.replicates);
    test.sigma = {.fitted = stock.sigma, .simulated = done.tally.sigma.mean()};
    const std::vector<double> minima = null_minima(done.tally);
    test.null_low = quantile(minima, central_95.low);
    test.null_high = quantile(minima, central_95.high);
    return test;
  }

  [[nodiscard]] StockAmongNull among_null(std::size_t row, const Tally& tally, const Team& team) const {
    const StockFit& stock = fits_.table.rows[row];
    StockAmongNull picture{.real = {.stock = stock.stock, .first_year = stock.first_year},
                           .minima = histogram(null_minima(tally))};
    if (fits_.series.empty()) return picture;
    const ScaledStock& real = fits_.series[row];
    picture.real.biomass.assign(real.b.begin() + (stock.first_year - real.first_year),
                                real.b.begin() + (stock.last_year - real.first_year) + 1);
    const std::uint64_t wanted = fits_.table.rows.size() == 1 ? series_in_only_fan : series_in_fan;
    std::vector<std::vector<double>> windows;
    for (const auto& attempt :
         sample_attempts(test_of(row).experiment(), std::min(wanted, settings_.null.replicates), team))
      windows.push_back(kernels::reference::last_years(attempt.trajectory, stock.years));
    picture.fan = fan_of(windows);
    picture.example = windows.front();
    return picture;
  }

  FittedData fits_;
  RunResult initial_;
  const RunSettings& settings_;
  Calibration calibration_;
};

}  // namespace

std::unique_ptr<JobFor<RunResult>> make_per_stock_job(FittedData fits, RunResult initial) {
  return std::make_unique<PerStockJob>(std::move(fits), std::move(initial));
}

}  // namespace shoal
