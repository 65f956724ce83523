#include "kernels/model/setup.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace shoal::kernels {

template <class Entry>
int SetupStorage::add_table(std::size_t count, Entry entry) {
  const int offset = static_cast<int>(tables.size());
  for (std::size_t i = 0; i < count; ++i) tables.push_back(static_cast<float>(entry(static_cast<int>(i))));
  return offset;
}

Periodogram SetupStorage::add_periodogram(int length, double taper, const std::vector<double>& log2_of) {
  Periodogram result{length, smooth_length(length), taper_count(length, taper)};
  result.taper = add_table(result.tapered, [&](int j) {
    return (1 - std::cos(std::numbers::pi * (2 * j + 1) / (2 * result.tapered))) / 2;
  });
  const int bins = result.size / 2;
  double centre = 0;
  double squares = 0;
  for (int k = 1; k <= bins; ++k) centre += log2_of[k] / bins;
  for (int k = 1; k <= bins; ++k) squares += (log2_of[k] - centre) * (log2_of[k] - centre);
  result.slope = add_table(bins, [&](int i) { return (centre - log2_of[i + 1]) / squares; });
  for (int i = 0; i < bins; ++i) result.slope_norm += std::abs(tables[result.slope + i]);
  return result;
}

SetupStorage::SetupStorage(const Experiment& experiment) : scorings(experiment.scorings) {
  SHOAL_EXPECT(experiment.is_well_formed());
  const auto& centres = experiment.centres;
  const double taper = experiment.null.periodogram.taper;
  std::vector<double> log2_of(smooth_length(experiment.null.years) + 1);
  for (std::size_t k = 1; k < log2_of.size(); ++k) log2_of[k] = std::log2(k);
  const std::vector<int> pool = experiment.harvests() ? std::vector{experiment.null.years} : experiment.pool;
  std::vector<int> lengths = pool;
  std::sort(lengths.begin(), lengths.end());
  lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
  for (const int length : lengths) windows.push_back(add_periodogram(length, taper, log2_of));

  setup_.null = experiment.null;
  setup_.draws_mortality = has_mortality(experiment.null.population);
  setup_.harvests = experiment.harvests();
  setup_.rows = experiment.rows();
  setup_.fields = {setup_.rows.scorings, lengths.empty() ? 0 : lengths.front()};
  setup_.whole = add_periodogram(experiment.null.years, taper, log2_of);
  setup_.centre_count = static_cast<int>(centres.size());
  setup_.pool_size = static_cast<int>(pool.size());

  setup_.colours = add_table(centres.size(), [&](int i) { return centres[i].colour; });
  setup_.sigmas = add_table(centres.size(), [&](int i) { return centres[i].sigma; });
  setup_.mortalities = add_table(centres.size(), [&](int i) { return centres[i].mortality; });
  setup_.pool = add_table(pool.size(), [&](int i) {
    return std::lower_bound(lengths.begin(), lengths.end(), pool[i]) - lengths.begin();
  });
  setup_.log2_frequencies = add_table(log2_of.size(), [&](int k) { return log2_of[k]; });
  setup_.ramp = add_table(setup_.whole.size, [](int t) { return t; });
  setup_.curve_grids = static_cast<int>(tables.size());
  for (const auto& grid : experiment.curve_grids) add_table(grid.size(), [&](int i) { return grid[i]; });
}

Setup SetupStorage::setup() const {
  Setup view = setup_;
  view.tables = tables.data();
  view.windows = windows.data();
  view.scorings = scorings.data();
  return view;
}

}  // namespace shoal::kernels
