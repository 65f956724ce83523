#include "kernels/totals.hpp"

#include "kernels/series/scores.hpp"

namespace shoal::kernels {

Totals::Totals(const Experiment& experiment)
    : statistics(experiment.scorings.size() * statistic::count + 1),
      curves(Measure::count * experiment.curve_grids[0].size() * (experiment.null.slots + 1)) {}

void Totals::add(std::span<const StatisticTotals> more_statistics,
                 std::span<const std::uint64_t> more_curves) {
  for (std::size_t i = 0; i < statistics.size(); ++i) {
    const StatisticTotals& more = more_statistics[i];
    statistics[i].count += more.count;
    statistics[i].at_or_below += more.at_or_below;
    statistics[i].at_or_above += more.at_or_above;
    statistics[i].sum.merge(more.sum);
    statistics[i].squares.merge(more.squares);
  }
  for (std::size_t i = 0; i < curves.size(); ++i) curves[i] += more_curves[i];
}

StatisticValues simulated_statistics(const Outcome& outcome, int scoring, int slots, std::size_t replicate) {
  Measures medians{};
  Scores scores{};
  for (int measure = 0; measure < Measure::count; ++measure)
    medians[measure] = outcome.row(Rows::median(measure))[replicate];
  for (int field = 0; field < Score::count; ++field)
    scores[field] = outcome.row(Rows::score(scoring, field))[replicate];
  StatisticValues values{};
#pragma GCC unroll 9
  for (int index = 0; index < statistic::count; ++index)
    values[index] = statistic_value(index, medians, scores, slots);
  return values;
}

Totals totals_of(const Experiment& experiment, std::span<const double> observed, const Outcome& outcome) {
  SHOAL_EXPECT(observed.size() == experiment.scorings.size() * statistic::count);
  const Rows rows = experiment.rows();
  const int slots = experiment.null.slots;
  Totals totals(experiment);
  for (int scoring = 0; scoring < rows.scorings; ++scoring) {
    const int first = scoring * statistic::count;
    for (std::size_t replicate = 0; replicate < outcome.replicates; ++replicate) {
      const StatisticValues values = simulated_statistics(outcome, scoring, slots, replicate);
      for (int index = 0; index < statistic::count; ++index)
        totals.statistics[first + index].add(values[index], observed[first + index]);
    }
  }
  for (const float sigma : outcome.row(Rows::mean_sigma())) totals.statistics.back().add(sigma, missing);
  for (int point = 0; point < Measure::count * rows.curve_points; ++point) {
    std::uint64_t* frequencies = &totals.curves[point * static_cast<std::size_t>(slots + 1)];
    for (const float count : outcome.row(rows.curve(0, point)))
      ++frequencies[static_cast<std::uint32_t>(count)];
  }
  return totals;
}

}  // namespace shoal::kernels
