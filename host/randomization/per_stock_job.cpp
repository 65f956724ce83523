#include "host/config/config.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/randomization/jobs.hpp"
#include "host/randomization/plan.hpp"
#include "host/randomization/statistics.hpp"
#include "host/stats/inference.hpp"

namespace shoal {
namespace {

/// A task for each stock.
class PerStockJob final : public Job {
 public:
  PerStockJob(Study study, const Config& config)
      : study_(std::move(study)), config_(config), scoring_(make_scoring(config)) {
    if (study_.fitted().empty()) {
      throw input_error(
          "no stock could be fitted: {}. Give longer series with a fishing rate, or lower fit.min_years.",
          study_.unfitted());
    }
    for (const char* key : {"fixed.beta", "fixed.sigma", "fixed.mortality", "fixed.length",
                            "density.resample", "keep.replicates", "keep.series"}) {
      const Json& value = value_of(config, key);
      if (!value.is_null() && value != value_of(Config(), key))
        throw input_error("{} does not go with --per-stock. Drop one of them.", key);
    }
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    const TaskSize size{static_cast<std::uint64_t>(config_.integer("replicates")),
                        replicate_cost(1, config_.integer("years"))};
    return {study_.table.rows.size(), size};
  }

  [[nodiscard]] bool survives_failure(std::size_t /*task*/) const override { return true; }

  [[nodiscard]] Task prepare(std::size_t task) const override {
    const StockFit& stock = study_.table.rows[task];
    if (stock.fit_years == 0) throw InputError("not fitted: " + stock.not_fitted);
    check_window(stock.years, stock.stock, config_);
    kernels::Experiment experiment = own_model(stock, config_);
    experiment.null.first_slot = static_cast<int>(task);
    experiment.pool = {stock.years};
    experiment.scorings = {scoring_};
    Study alone;
    alone.table = {study_.table.settings, {stock}};
    if (!study_.series.empty()) alone.series = {study_.series[task]};
    return statistics_task(experiment, alone, Json::array({observe(alone, scoring_, 1)}));
  }

  [[nodiscard]] Result finish(const Progress& progress) const override {
    Json rows = Json::array();
    for (const auto& [task, done] : progress) {
      const StockFit& stock = study_.table.rows[task];
      Json row{{"stock", stock.stock},
               {"years", stock.years},
               {"minimum", stock.minimum},
               {"p", nullptr},
               {"p_adjusted", nullptr}};
      if (done.failure.empty()) {
        const Json statistics = statistics_json(done, 0);
        for (const char* key : {"p", "p_opposite", "p_error", "null_mean", "null_sd", "null_mean_error"}) {
          row[key] = statistics["median_minimum"][key];
        }
        row["collapsed"] = statistics["share_collapsed"]["observed"];
        row["null_collapse_probability"] = statistics["share_collapsed"]["null_mean"];
        row["attempts_per_series"] =
            attempts_json(done.tally.rejected, config_.integer("replicates"))["attempts_per_series"];
      } else {
        row["reason"] = done.failure;
      }
      rows.push_back(std::move(row));
    }
    const std::vector<double> adjusted = benjamini_hochberg(numbers(rows, "p"));
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i]["p_adjusted"] = adjusted[i];

    Result result;
    result.warnings = study_.warnings;
    result.summary = {{"preset", config_.text("preset")},
                      {"replicates", config_.integer("replicates")},
                      {"stocks", rows.size()},
                      {"fitted_stocks", study_.fitted().size()}};
    result.add_table("per_stock", rows);
    study_.left_out.report(result);
    return result;
  }

 private:
  Study study_;
  Config config_;
  kernels::Scoring scoring_;
};

}  // namespace

std::unique_ptr<Job> make_per_stock_job(Study study, const Config& config) {
  return std::make_unique<PerStockJob>(std::move(study), config);
}

}  // namespace shoal
