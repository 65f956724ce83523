#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/randomization/statistics.hpp"
#include "host/core/inference.hpp"
#include "host/core/rows.hpp"
#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

void refuse_pooled_settings(const RunSettings& settings) {
  const Record given = SettingList(settings).values();
  const Record usual = SettingList(RunSettings()).values();
  for (const char* key : {"fixed.beta", "fixed.sigma", "fixed.mortality", "fixed.length", "density.resample",
                          "keep.replicates", "keep.series"}) {
    SHOAL_ASSERT(given.contains(key));
    if (given[key] != usual[key])
      throw input_error("{} does not go with --per-stock. Drop one of them.", key);
  }
}

StockTest stock_test(const StockFit& stock, const TaskState& done, std::uint64_t replicates) {
  StockTest test{
      .stock = stock.stock, .years = stock.years, .minimum = stock.minimum, .reason = done.failure};
  if (!done.failure.empty()) return test;
  const std::vector<TestedStatistic> statistics = tested_statistics(done, 0);
  const TestedStatistic& minimum = statistics[statistic::median_minimum];
  test.p = minimum.p;
  test.p_opposite = minimum.p_opposite;
  test.p_error = minimum.p_error;
  test.null_mean = minimum.null_mean;
  test.null_sd = minimum.null_sd;
  test.null_mean_error = minimum.null_mean_error;
  test.collapsed = statistics[statistic::share_collapsed].observed;
  test.null_collapse_probability = statistics[statistic::share_collapsed].null_mean;
  test.attempts_per_series = attempts_per_series(done.tally.rejected, replicates);
  return test;
}

/// A task for each stock.
class PerStockJob final : public JobFor<RunResult> {
 public:
  PerStockJob(Study study, RunResult blank)
      : study_(std::move(study)),
        blank_(std::move(blank)),
        null_(blank_.settings.null),
        scoring_(make_scoring(blank_.settings)) {
    if (study_.fitted().empty()) {
      throw input_error(
          "no stock could be fitted: {}. Give longer series with a fishing rate, or lower fit.min_years.",
          study_.unfitted());
    }
    refuse_pooled_settings(blank_.settings);
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    return {study_.table.rows.size(), TaskSize{null_.replicates, replicate_cost(1, null_.years)}};
  }

  [[nodiscard]] bool survives_failure(std::size_t /*task*/) const override { return true; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& /*team*/) const override {
    const StockFit& stock = study_.table.rows[task];
    if (stock.fit_years == 0) throw InputError("not fitted: " + stock.not_fitted);
    check_window(stock.years, stock.stock, null_);
    kernels::Experiment experiment = own_model(stock, null_);
    experiment.null.first_slot = static_cast<int>(task);
    experiment.pool = {stock.years};
    experiment.scorings = {scoring_};
    Study alone{.table = {study_.table.settings, {stock}}};
    if (!study_.series.empty()) alone.series = {study_.series[task]};
    return statistics_task(experiment, alone, {observe(alone, scoring_, 1)});
  }

  [[nodiscard]] RunResult finish(const JobState& state, const Team& /*team*/) const override {
    RunResult result = blank_;
    for (const auto& [task, done] : state)
      result.per_stock.push_back(stock_test(study_.table.rows.at(task), done, null_.replicates));
    const std::vector<double> adjusted = benjamini_hochberg(column_of(result.per_stock, &StockTest::p));
    for (std::size_t i = 0; i < adjusted.size(); ++i) result.per_stock[i].p_adjusted = adjusted[i];
    return result;
  }

 private:
  Study study_;
  RunResult blank_;
  const NullModel& null_;
  kernels::Scoring scoring_;
};

}  // namespace

std::unique_ptr<JobFor<RunResult>> make_per_stock_job(Study study, RunResult blank) {
  return std::make_unique<PerStockJob>(std::move(study), std::move(blank));
}

}  // namespace shoal
