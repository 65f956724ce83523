#include "host/calibrate/calibrate.hpp"

#include "host/config/config.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/randomization/jobs.hpp"
#include "host/randomization/plan.hpp"
#include "host/randomization/statistics.hpp"
#include "host/stats/distributions.hpp"
#include "host/stats/inference.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

/// Task 0 tests the real stocks; task s tests study s.
class CalibrationJob final : public Job {
 public:
  CalibrationJob(const TestInput& input, const Config& config)
      : config_(config),
        real_(make_study(input, config)),
        truth_(pooled_test(real_, config)),
        scoring_(make_scoring(config)) {}

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    const TaskSize size{static_cast<std::uint64_t>(config_.integer("replicates")),
                        replicate_cost(truth_.null.slots, truth_.null.years)};
    return {static_cast<std::size_t>(config_.integer("studies")) + 1, size};
  }

  [[nodiscard]] bool survives_failure(std::size_t task) const override { return task > 0; }

  [[nodiscard]] Task prepare(std::size_t task) const override {
    if (task == 0) return test_of(real_, truth_.null.seed);
    // Each study has seeds of its own, or all would share the Monte Carlo error of one null.
    const kernels::Block seeds = kernels::random_block(
        truth_.null.seed, {static_cast<std::uint32_t>(task), 0, 0}, kernels::Purpose::study_seed, 0);
    return test_of(make_study(unfished_stocks(std::uint64_t{seeds[0]} << 32U | seeds[1]), config_),
                   std::uint64_t{seeds[2]} << 32U | seeds[3]);
  }

  [[nodiscard]] Result finish(const Progress& progress) const override {
    Result result;
    result.warnings = real_.warnings;
    std::vector<Json> studies;
    Json rows = Json::array();
    std::vector<std::string> failures;
    for (const auto& [task, done] : progress) {
      if (!done.failure.empty()) failures.push_back(done.failure);
      if (task == 0 || !done.failure.empty()) continue;
      studies.push_back(statistics_json(done, 0));
      for (const auto& entry : studies.back().items()) {
        rows.push_back({{"study", task},
                        {"statistic", entry.key()},
                        {"observed", entry.value()["observed"]},
                        {"z", entry.value()["z"]},
                        {"p", entry.value()["p"]}});
      }
    }
    if (studies.empty())
      throw input_error("no simulated study could be tested. The first: {}", failures.front());
    if (!failures.empty()) {
      result.warnings.push_back(
          fmt::format("{} of the studies could not be tested and are left out. The first: {}",
                      failures.size(), failures.front()));
    }

    const Json nominal = statistics_json(progress.at(0), 0);
    Json statistics = Json::object();
    for (const auto& entry : nominal.items())
      statistics[entry.key()] = calibrated(entry.key(), entry.value(), studies, result.figure_data);
    result.summary = {{"preset", config_.text("preset")},  {"studies", studies.size()},
                      {"failed_studies", failures.size()}, {"replicates", config_.integer("replicates")},
                      {"stocks", truth_.null.slots},       {"statistics", statistics}};
    result.files = {csv_file("statistics.csv", named_rows(statistics, "statistic")),
                    csv_file("studies.csv", std::move(rows))};
    real_.left_out.report(result);
    return result;
  }

 private:
  [[nodiscard]] Task test_of(const Study& study, std::uint64_t seed) const {
    kernels::Experiment experiment = pooled_test(study, config_);
    experiment.null.seed = seed;
    experiment.scorings = {scoring_};
    return statistics_task(std::move(experiment), study,
                           Json::array({observe(study, scoring_, config_.number("peak.coverage"))}));
  }

  /// One replicate's windows as real data: never fished, and all ending in the same year.
  [[nodiscard]] TestInput unfished_stocks(std::uint64_t seed) const {
    kernels::Experiment experiment = truth_;
    experiment.null.seed = seed;
    TestInput input;
    for (int slot = 0; slot < experiment.null.slots; ++slot) {
      Stock& stock = input.stocks.emplace_back();
      try {
        stock.biomass = sample_window(experiment, 0, slot).biomass;
      } catch (const kernels::AttemptsExhausted&) {
        throw InputError(explain_exhaustion(truth_));
      }
      stock.name = fmt::format("simulated {}", slot + 1);
      stock.first_year = truth_.null.years - static_cast<int>(stock.biomass.size());
      stock.biomass_kind = BiomassKind::total;
      stock.catches = stock.exploitation = stock.fishing_mortality =
          std::vector<double>(stock.biomass.size(), 0.0);
    }
    return input;
  }

  /// Also puts the shares of the studies' P values in 20 bins into `figure_data`.
  [[nodiscard]] Json calibrated(const std::string& name, const Json& real, const std::vector<Json>& studies,
                                Json& figure_data) const {
    const double side = real["extreme"] == "low" ? -1 : 1;
    const double real_z = number(real["z"]);
    std::size_t tested = 0;
    std::size_t rejected = 0;
    std::size_t with_z = 0;
    std::size_t as_extreme = 0;
    std::vector<double> bins(20);
    for (const Json& study : studies) {
      const double p = number(study[name]["p"]);
      const double z = number(study[name]["z"]);
      if (!present(p)) continue;
      ++tested;
      rejected += p <= config_.number("significance") + 1e-12 ? 1 : 0;
      with_z += present(z) ? 1 : 0;
      as_extreme += side * z >= side * real_z ? 1 : 0;
      bins[static_cast<std::size_t>(p * 20 - 1e-9)] += 1;
    }
    for (double& bin : bins) bin /= static_cast<double>(tested);
    figure_data["p_shares"][name] = bins;
    const auto [low, high] = share_interval(rejected, tested);
    const double calibrated_p = present(real_z) && with_z > 0 ? monte_carlo_p(as_extreme, with_z) : missing;
    Json row{{"observed", real["observed"]},
             {"null_mean", real["null_mean"]},
             {"null_sd", real["null_sd"]},
             {"z", real_z},
             {"p", real["p"]},
             {"calibrated_p", calibrated_p},
             {"calibrated_p_error", share_error(calibrated_p, with_z)},
             {"false_positive_rate", static_cast<double>(rejected) / static_cast<double>(tested)},
             {"false_positive_low", low},
             {"false_positive_high", high},
             {"studies", tested}};
    if (real.contains("not_available")) row["not_available"] = real["not_available"];
    return row;
  }

  Config config_;
  Study real_;
  kernels::Experiment truth_;
  kernels::Scoring scoring_;
};

}  // namespace

std::unique_ptr<Job> make_calibration_job(const TestInput& input, const Config& config) {
  return std::make_unique<CalibrationJob>(input, config);
}

}  // namespace shoal
