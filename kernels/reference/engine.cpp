#include "kernels/reference/engine.hpp"

#include "kernels/reference/attempt.hpp"
#include "kernels/reference/harvest.hpp"
#include "kernels/reference/window.hpp"
#include "kernels/series/moments.hpp"

namespace shoal::kernels::reference {
namespace {

class ReferenceEngine final : public Engine {
 public:
  void load(const Experiment& experiment) override { experiment_ = experiment; }

  void simulate(Replicates range, Outcome& outcome) override {
    outcome.reset(experiment_, range.count);
    for (std::size_t column = 0; column < range.count; ++column) {
      if (experiment_.harvests()) {
        harvest_replicate(range.first + column, column, outcome);
        continue;
      }
      const std::vector<double> rows = test_replicate(range.first + column, column, outcome);
      for (int row = 0; row < std::ssize(rows); ++row)
        outcome.at(row, column) = static_cast<float>(rows[row]);
    }
  }

 private:
  std::vector<double> test_replicate(std::uint64_t replicate, std::size_t column, Outcome& outcome) const {
    std::vector<std::vector<double>> windows;
    std::array<std::vector<double>, Measure::count> measured;
    std::vector<double> sigmas;
    for (int slot = 0; slot < experiment_.null.slots; ++slot) {
      const Attempt attempt = first_accepted(experiment_, replicate, slot, outcome.rejected, stop);
      sigmas.push_back(attempt.drawn.sigma);
      windows.push_back(last_years(attempt.trajectory, window_length(experiment_, replicate, slot)));
      const Measures measures = measure_window(windows.back(), experiment_.null.periodogram);
      for (int measure = 0; measure < Measure::count; ++measure)
        measured[measure].push_back(measures[measure]);
      if (outcome.traced) {
        outcome.attempts[slot * outcome.replicates + column] = attempt.number;
        outcome.minima[slot * outcome.replicates + column] = static_cast<float>(measures[Measure::minimum]);
      }
    }

    std::vector<double> rows;
    rows.reserve(experiment_.row_count());
    for (const std::vector<double>& values : measured) rows.push_back(median(values));
    rows.push_back(mean(sigmas));
    const int tail = *std::min_element(experiment_.pool.begin(), experiment_.pool.end());
    for (const Scoring& scoring : experiment_.scorings) {
      check_stop(stop);
      const Scores scores = score_windows(windows, scoring, tail);
      rows.insert(rows.end(), scores.begin(), scores.end());
    }
    for (int measure = 0; measure < Measure::count; ++measure) {
      for (const double point : experiment_.curve_grids[measure]) {
        rows.push_back(static_cast<double>(std::count_if(measured[measure].begin(), measured[measure].end(),
                                                         [&](double value) { return value <= point; })));
      }
    }
    return rows;
  }

  void harvest_replicate(std::uint64_t replicate, std::size_t column, Outcome& outcome) const {
    const Attempt attempt = first_accepted(experiment_, replicate, 0, outcome.rejected, stop);
    if (outcome.traced) outcome.attempts[column] = attempt.number;
    const HarvestTrial& trial = experiment_.harvest;
    const std::size_t horizon = trial.settings.horizon;
    const TrialSeries series = trial_series(experiment_, replicate, attempt);
    std::array<float, Yield::count> of_first_rule{};
    for (int scenario = 0; scenario < trial.scenario_count(); ++scenario) {
      check_stop(stop);
      const HarvestPath path = harvest_path(trial, scenario, series);
      const auto yields = path_yields(path, trial.settings);
      for (int measure = 0; measure < Yield::count; ++measure) {
        const auto own = static_cast<float>(yields[measure]);
        if (scenario % trial.rules.size() == 0) of_first_rule[measure] = own;
        outcome.harvest.add(Yield::row(scenario, measure), {&own, 1}, {&of_first_rule[measure], 1});
        if (outcome.traced) outcome.at(Yield::row(scenario, measure), column) = own;
      }
      const std::span<const double> judged = std::span(path.biomass).last(horizon);
      for (std::size_t year = 0; year < horizon; ++year)
        outcome.harvest.series_below[scenario * horizon + year] +=
            judged[year] < trial.settings.threshold ? 1 : 0;
    }
  }

  Experiment experiment_;
};

}  // namespace

std::unique_ptr<Engine> make_engine() { return std::make_unique<ReferenceEngine>(); }

}  // namespace shoal::kernels::reference
