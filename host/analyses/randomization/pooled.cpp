#include "host/analyses/randomization/curves.hpp"
#include "host/analyses/randomization/groups.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/randomization/samples.hpp"
#include "host/analyses/randomization/statistics.hpp"
#include "host/core/rows.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/engine/records.hpp"

namespace shoal {
namespace {

constexpr std::size_t statistic_records = 0;
constexpr std::uint64_t most_kept_replicates = 10'000'000;
constexpr std::size_t series_in_report = 6;
constexpr std::size_t parameters_in_report = 400;

using KeptReplicate = std::array<float, statistic::count>;

/// The statistics of the outcome's first `count` replicates.
std::vector<KeptReplicate> replicates_to_keep(const kernels::Outcome& outcome, std::size_t count, int slots) {
  std::vector<KeptReplicate> kept(count);
  for (std::size_t i = 0; i < count; ++i) {
    const kernels::StatisticValues values = kernels::simulated_statistics(outcome, 0, slots, i);
    std::transform(values.begin(), values.end(), kept[i].begin(),
                   [](double value) { return static_cast<float>(value); });
  }
  return kept;
}

std::vector<KeptReplicate> kept_replicates(const Tally& tally, std::uint64_t limit) {
  return kept_records<KeptReplicate>(tally.records[statistic_records], limit);
}

/// Task 0 tests all the stocks against one null. Any groups and studies follow.
class PooledJob final : public JobFor<RunResult> {
 public:
  PooledJob(FittedData fits, RunResult initial)
      : initial_(std::move(initial)),
        settings_(initial_.settings),
        pooled_(pooled_setup(std::move(fits), settings_)),
        fits_(*pooled_.fits),
        experiment_(pooled_.experiment()),
        groups_(pooled_, initial_),
        calibration_(groups_.sizes(pooled_), settings_.calibration) {
    add_curve_grids(experiment_, settings_.curves);
    observed_ = observe(fits_, experiment_.scorings[0], settings_.scoring.peak_coverage);
    if (settings_.keep.replicates && settings_.null.replicates > most_kept_replicates) {
      throw input_error(
          "each replicate's statistics can be kept for at most {} replicates. Lower {}, or drop {}.",
          with_commas(most_kept_replicates), option("--replicates"), option("--write-replicates"));
    }
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override { return calibration_.sizes(); }
  [[nodiscard]] bool survives_failure(std::size_t task) const override { return task > 0; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    if (task == 0) return real_task();
    if (calibration_.test_of(task) > 0) return groups_.prepare(task, calibration_, team);
    return calibration_.test_for(task, pooled_, team).task();
  }

  [[nodiscard]] RunResult finish(const JobState& state, const Team& team) const override {
    const Tally& tally = state.at(0).tally;
    RunResult result = initial_;
    result.attempts_per_series = attempts_per_series(tally.rejected, settings_.null.replicates * slots());
    result.rejected = rejected_by_filter(tally.rejected);
    result.sigma = {.fitted = fits_.fitted_sigma(), .simulated = tally.sigma.mean()};
    result.statistics = calibration_.statistics(state, 0, 0, settings_.scoring.significance, team);
    warn_of_deep_falls(result.statistics, result.warnings);
    groups_.finish(state, calibration_, team, result);
    calibration_.failures(state).warn(result);
    result.curves = curves(tally, team);
    if (settings_.keep.replicates) result.kept_replicates = kept_replicates(tally, settings_.null.replicates);
    result.kept_series = first_series(settings_.keep.series, team);
    result.histograms = histograms(tally);
    result.density = density(team);
    result.collapsed = collapsed_stocks(fits_, experiment_.scorings[0].collapse);
    for (const StockFit& stock : fits_.table.rows) {
      if (stock.fall < least_fall) result.without_fall.push_back(stock.stock);
    }
    result.series = {first_series(at_most_simulated(series_in_report), team), real_series()};
    return result;
  }

 private:
  [[nodiscard]] int slots() const { return experiment_.null.slots; }

  [[nodiscard]] std::size_t at_most_simulated(std::size_t series) const {
    return std::min<std::size_t>(series, settings_.null.replicates * slots());
  }

  [[nodiscard]] Task real_task() const {
    Task task = statistics_task(experiment_, fits_, {observed_});
    task.kept = settings_.keep.replicates ? settings_.null.replicates : settings_.keep.envelope;
    task.keep = [curves = curve_tally(), kept = task.kept, slots = slots()](
                    const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) {
      curves.keep(outcome, first, tally);
      const std::size_t count = std::min<std::size_t>(outcome.replicates, kept - first);
      keep_records(replicates_to_keep(outcome, count, slots), first, tally.records[statistic_records]);
    };
    return task;
  }

  [[nodiscard]] CurveTally curve_tally() const {
    return {experiment_, statistics_counts(1), static_cast<std::uint64_t>(settings_.keep.envelope)};
  }

  [[nodiscard]] std::vector<Curve> curves(const Tally& tally, const Team& team) const {
    std::vector<Curve> curves(kernels::Measure::count);
    team.silent().for_each(curves.size(), [&](std::size_t index) {
      const auto measure = static_cast<int>(index);
      curves[index] = curve_tally().curve(tally, measure, observed_values(fits_, measure),
                                          settings_.scoring.significance);
    });
    return curves;
  }

  [[nodiscard]] std::vector<Named<std::optional<Histogram>>> histograms(const Tally& tally) const {
    const std::vector<KeptReplicate> replicates = kept_replicates(tally, settings_.keep.envelope);
    std::vector<Named<std::optional<Histogram>>> histograms;
    for (int index = 0; index < statistic::count; ++index) {
      const std::vector<double> values =
          present_values(column_of(replicates, [&](const KeptReplicate& kept) { return kept[index]; }));
      const std::string& name = observed_[index].name;
      histograms.push_back({name, histogram(values, contains(name, "share") ? 1.0 / slots() : 0)});
    }
    return histograms;
  }

  [[nodiscard]] FittedDensity density(const Team& team) const {
    FittedDensity density{.beta_width = experiment_.null.colour_width,
                          .sigma_width = experiment_.null.sigma_width};
    for (const kernels::KernelCentre& centre : experiment_.centres)
      density.centres.push_back({centre.colour, centre.sigma});
    density.accepted = sample_parameters(experiment_, at_most_simulated(parameters_in_report), team);
    return density;
  }

  [[nodiscard]] std::vector<SimulatedSeries> first_series(std::size_t count, const Team& team) const {
    std::vector<SimulatedSeries> series(count);
    team.for_each(count, [&](std::size_t i) {
      series[i] = sample_window(experiment_, i / slots(), static_cast<int>(i % slots()), team);
    });
    return series;
  }

  /// Picks a few real series for the report, evenly spaced in the order of their names.
  [[nodiscard]] std::vector<RealSeries> real_series() const {
    std::vector<RealSeries> series(std::min(series_in_report, fits_.series.size()));
    for (std::size_t i = 0; i < series.size(); ++i) {
      const ScaledStock& stock = fits_.series[i * fits_.series.size() / series.size()];
      series[i] = {stock.name, stock.first_year, stock.b};
    }
    return series;
  }

  RunResult initial_;
  const RunSettings& settings_;
  TestSetup pooled_;
  const FittedData& fits_;
  kernels::Experiment experiment_;  ///< the pooled test, with the grids of the curves added
  Groups groups_;
  Calibration calibration_;
  std::vector<Observed> observed_;
};

}  // namespace

std::unique_ptr<JobFor<RunResult>> make_pooled_job(FittedData fits, RunResult initial) {
  return std::make_unique<PooledJob>(std::move(fits), std::move(initial));
}

}  // namespace shoal
