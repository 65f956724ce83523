#include "host/analyses/calibrate/calibrate.hpp"

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/statistics.hpp"
#include "host/core/distributions.hpp"
#include "host/core/inference.hpp"
#include "host/engine/diagnosis.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

/// One statistic in each of the studies where it has a P.
std::vector<StudyTest> tests_of(const std::vector<StudyTest>& all, const std::string& name) {
  std::vector<StudyTest> tests;
  for (const StudyTest& test : all) {
    if (test.statistic == name && present(test.p)) tests.push_back(test);
  }
  return tests;
}

std::vector<double> p_shares(const std::vector<StudyTest>& tests) {
  constexpr int bin_count = 20;
  std::vector<double> bins(bin_count);
  // A P on the edge of a bin belongs to the one below.
  for (const StudyTest& test : tests) bins[static_cast<std::size_t>(test.p * bin_count - 1e-9)] += 1;
  for (double& bin : bins) bin /= static_cast<double>(tests.size());
  return bins;
}

CalibratedStatistic calibrated(const TestedStatistic& real, const std::vector<StudyTest>& tests,
                               double significance) {
  const double side = real.extreme == Tail::low ? -1 : 1;
  std::size_t rejected = 0;
  std::size_t with_z = 0;
  std::size_t as_extreme = 0;
  for (const StudyTest& test : tests) {
    if (test.p <= significance + 1e-12) ++rejected;
    if (present(test.z)) ++with_z;
    if (side * test.z >= side * real.z) ++as_extreme;
  }
  const auto [low, high] = share_interval(rejected, tests.size());
  const double calibrated_p = present(real.z) && with_z > 0 ? monte_carlo_p(as_extreme, with_z) : missing;
  return {.name = real.name,
          .observed = real.observed,
          .null_mean = real.null_mean,
          .null_sd = real.null_sd,
          .z = real.z,
          .p = real.p,
          .calibrated_p = calibrated_p,
          .calibrated_p_error = share_error(calibrated_p, with_z),
          .false_positive_rate = static_cast<double>(rejected) / static_cast<double>(tests.size()),
          .false_positive_low = low,
          .false_positive_high = high,
          .studies = tests.size(),
          .not_available = real.not_available};
}

/// Task 0 tests the real stocks; task s tests study s.
class CalibrationJob final : public JobFor<CalibrateResult> {
 public:
  CalibrationJob(Study real, CalibrateResult blank)
      : blank_(std::move(blank)),
        settings_(blank_.settings),
        real_(std::move(real)),
        truth_(pooled_test(real_, settings_.null)),
        scoring_(make_scoring(settings_)) {}

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    const TaskSize size{settings_.null.replicates, replicate_cost(truth_.null.slots, truth_.null.years)};
    return {static_cast<std::size_t>(settings_.studies) + 1, size};
  }

  [[nodiscard]] bool survives_failure(std::size_t task) const override { return task > 0; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    if (task == 0) return test_of(real_, truth_.null.seed);
    // Each study has seeds of its own, or all would share the Monte Carlo error of one null.
    const kernels::Block words = kernels::random_block(
        truth_.null.seed, {.replicate = static_cast<std::uint32_t>(task)}, kernels::Purpose::study_seed, 0);
    const std::uint64_t stocks_seed = std::uint64_t{words[0]} << 32U | words[1];
    const std::uint64_t test_seed = std::uint64_t{words[2]} << 32U | words[3];
    return test_of(make_study(unfished_stocks(stocks_seed, team), settings_.null.fit, team), test_seed);
  }

  [[nodiscard]] CalibrateResult finish(const JobState& state, const Team& team) const override {
    CalibrateResult result = blank_;
    result.warnings = real_.warnings;
    result.stocks = truth_.null.slots;
    add_studies(state, team, result);
    for (const TestedStatistic& real : tested_statistics(state.at(0), 0)) {
      const std::vector<StudyTest> tests = tests_of(result.study_tests, real.name);
      result.statistics.push_back(calibrated(real, tests, settings_.scoring.significance));
      result.p_shares.push_back({real.name, p_shares(tests)});
    }
    leave_out(real_.left_out, result);
    return result;
  }

 private:
  [[nodiscard]] Task test_of(const Study& study, std::uint64_t seed) const {
    kernels::Experiment experiment = pooled_test(study, settings_.null);
    experiment.null.seed = seed;
    experiment.scorings = {scoring_};
    return statistics_task(std::move(experiment), study,
                           {observe(study, scoring_, settings_.scoring.peak_coverage)});
  }

  /// One replicate's windows as real data: never fished, and all ending in the same year.
  [[nodiscard]] TestData unfished_stocks(std::uint64_t seed, const Team& team) const {
    kernels::Experiment experiment = truth_;
    experiment.null.seed = seed;
    TestData data;
    for (int slot = 0; slot < experiment.null.slots; ++slot) {
      Stock& stock = data.stocks.emplace_back();
      try {
        stock.biomass = sample_window(experiment, 0, slot, team).biomass;
      } catch (const kernels::AttemptsExhausted&) {
        throw InputError(explain_exhaustion(truth_));
      }
      stock.name = fmt::format("simulated {}", slot + 1);
      stock.first_year = truth_.null.years - static_cast<int>(stock.biomass.size());
      stock.biomass_kind = BiomassKind::total;
      stock.catches = stock.exploitation = stock.fishing_mortality =
          std::vector<double>(stock.biomass.size(), 0.0);
    }
    return data;
  }

  static void add_studies(const JobState& state, const Team& team, CalibrateResult& result) {
    Names failures;
    for (const auto& [task, done] : state) {
      team.check_stop();
      if (!done.failure.empty()) failures.push_back(done.failure);
      if (task == 0 || !done.failure.empty()) continue;
      ++result.studies;
      for (const TestedStatistic& each : tested_statistics(done, 0)) {
        result.study_tests.push_back(
            {.study = task, .statistic = each.name, .observed = each.observed, .z = each.z, .p = each.p});
      }
    }
    result.failed_studies = failures.size();
    if (failures.empty()) return;
    if (result.studies == 0)
      throw input_error("no simulated study could be tested. The first: {}", failures.front());
    result.warnings.push_back(
        fmt::format("{} of the studies could not be tested and are left out. The first: {}", failures.size(),
                    failures.front()));
  }

  CalibrateResult blank_;
  const CalibrateSettings& settings_;
  Study real_;
  kernels::Experiment truth_;
  kernels::Scoring scoring_;
};

}  // namespace

std::unique_ptr<JobFor<CalibrateResult>> make_calibration_job(const TestData& data,
                                                              const CalibrateSettings& settings,
                                                              const Team& team) {
  auto blank = begun<CalibrateResult>(settings);
  take_input(data, blank);
  return std::make_unique<CalibrationJob>(make_study(data, settings.null.fit, team.silent()),
                                          std::move(blank));
}

CalibrateResult calibrate(const TestData& data, const CalibrateSettings& settings, const Context& context) {
  return run_job(*make_calibration_job(data, settings, Team(context)), context);
}

}  // namespace shoal
