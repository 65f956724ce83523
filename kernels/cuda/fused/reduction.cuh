// A warp reduces a segment's replicates to their rows, as kernels/model/replicate-inl.hpp does, and adds
// those to the subtask's totals, as totals_of() does.
#pragma once

#include "kernels/cuda/fused/warp.cuh"
#include "kernels/model/replicate-inl.hpp"

namespace shoal::kernels::cuda::fused {

/// Does what exchange_pairs() does, with the pairs shared among the lanes. `run` is a power of two.
SHOAL_DEVICE void exchange_pairs_together(float* values, int count, int run, int offset, int distance) {
  for (int pair = lane_number();; pair += warp_size) {
    const int i = offset + pair + (pair & -run);
    if (i >= count - distance) break;
    const Real a = values[i];
    const Real b = values[i + distance];
    values[i] = min(a, b);
    values[i + distance] = max(a, b);
  }
  __syncwarp();
}

SHOAL_DEVICE int count_at_or_below(const float* sorted, int count, Real level) {
  int low = 0;
  for (int high = count; low < high;) {
    const int middle = (low + high) / 2;
    if (sorted[middle] <= level) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/// `sorted` is shared memory for a value of each slot.
SHOAL_DEVICE void reduce_measure_together(const Setup& setup, const float* fields, int measure, float* sorted,
                                          float* rows) {
  const int slots = setup.null.slots;
  for (int slot = lane_number(); slot < slots; slot += warp_size)
    sorted[slot] = fields[measure * slots + slot];
  __syncwarp();
  merge_exchange(slots, [&](int run, int offset, int distance) {
    exchange_pairs_together(sorted, slots, run, offset, distance);
  });
  if (lane_number() == 0) rows[Rows::median(measure)] = median_of_sorted<Real>(sorted, slots);
  const float* grid = setup.tables + setup.curve_grids + measure * setup.rows.curve_points;
  for (int point = lane_number(); point < setup.rows.curve_points; point += warp_size)
    rows[setup.rows.curve(measure, point)] = static_cast<Real>(count_at_or_below(sorted, slots, grid[point]));
  __syncwarp();
}

/// The warp's version of peak_count(). Each lane counts one year, which is one bit of a word.
SHOAL_DEVICE Real peak_count_together(const float* words, int slots, int words_per_slot) {
  Real peak = 0;
  for (int word = 0; word < words_per_slot; ++word) {
    Bits count = 0;
    for (int first = 0; first < slots; first += warp_size) {
      const int slot = first + lane_number();
      const Bits own = slot < slots ? to_bits(words[word * slots + slot]) : 0;
      SHOAL_UNROLL_ON_GPU
      for (int lane = 0; lane < warp_size; ++lane)
        count += __shfl_sync(whole_warp, own, lane) >> lane_number() & 1U;
    }
    peak = max(peak, to_real(count));
  }
  return max_of_lanes<warp_size>(peak);
}

SHOAL_DEVICE void reduce_scoring_together(const Setup& setup, const float* fields, int scoring, float* rows) {
  const int slots = setup.null.slots;
  const Fields layout = setup.fields;
  Sums<Real> collapsed{0, 0};
  Sums<Real> recovered{0, 0};
  for (int slot = lane_number(); slot < slots; slot += warp_size) {
    const Real recovery = fields[layout.recovery(scoring) * slots + slot];
    count_collapse(collapsed, recovery, fields[Measure::minimum * slots + slot]);
    count_recovery(recovered, recovery);
  }
  std::array<Real, Score::count> scores;
  scores[Score::collapsed] = sum_of_lanes<warp_size>(collapsed.first);
  scores[Score::minimum_sum] = sum_of_lanes<warp_size>(collapsed.second);
  scores[Score::recovered] = sum_of_lanes<warp_size>(recovered.first);
  scores[Score::recovery_sum] = sum_of_lanes<warp_size>(recovered.second);
  scores[Score::peak_collapsed] =
      peak_count_together(fields + layout.collapsed_years(scoring) * slots, slots, layout.words());
  scores[Score::peak_below] =
      peak_count_together(fields + layout.years_below(scoring) * slots, slots, layout.words());
  if (lane_number() != 0) return;
  SHOAL_UNROLL_ON_GPU
  for (int field = 0; field < Score::count; ++field) rows[Rows::score(scoring, field)] = scores[field];
}

SHOAL_DEVICE void reduce_together(const Setup& setup, const float* fields, float* sorted, float* rows) {
  const int slots = setup.null.slots;
  Real sigmas = 0;
  for (int slot = lane_number(); slot < slots; slot += warp_size)
    sigmas = sigmas + fields[setup.fields.sigma() * slots + slot];
  sigmas = sum_of_lanes<warp_size>(sigmas);
  if (lane_number() == 0) rows[Rows::mean_sigma()] = sigmas / static_cast<Real>(slots);
  for (int scoring = 0; scoring < setup.rows.scorings; ++scoring)
    reduce_scoring_together(setup, fields, scoring, rows);
  for (int measure = 0; measure < Measure::count; ++measure)
    reduce_measure_together(setup, fields, measure, sorted, rows);
}

SHOAL_DEVICE void reduce_alone(const Setup& setup, float* fields, float* rows) {
  reduce_sigma<Real>(setup, fields, rows);
  for (int scoring = 0; scoring < setup.rows.scorings; ++scoring)
    reduce_scoring<Real>(setup, fields, scoring, rows);
  for (int measure = 0; measure < Measure::count; ++measure)
    reduce_measure<Real>(setup, fields, measure, rows);
}

SHOAL_DEVICE void add_totals(StatisticTotals& totals, const StatisticTotals& part) {
  add_atomically(totals.count, part.count);
  add_atomically(totals.at_or_below, part.at_or_below);
  add_atomically(totals.at_or_above, part.at_or_above);
  add_atomically(totals.sum.high, part.sum.high);
  add_atomically(totals.sum.low, part.sum.low);
  add_atomically(totals.squares.high, part.squares.high);
  add_atomically(totals.squares.low, part.squares.low);
}

/// Adds the replicates to the totals. The lanes share out the statistics, and then the points of the curves.
SHOAL_DEVICE void tally_rows(const Subtask& subtask, const Setup& setup, const float* first_rows,
                             int replicates) {
  const int statistics = setup.rows.scorings * statistic::count;
  const int row_count = subtask.row_count;
  for (int place = lane_number(); place <= statistics; place += warp_size) {
    const bool is_sigma = place == statistics;
    const double observed = is_sigma ? missing : in_global_memory(subtask.observed)[place];
    const int first_score = Rows::score(place / statistic::count, 0);
    StatisticTotals part;
    for (int replicate = 0; replicate < replicates; ++replicate) {
      const float* rows = first_rows + replicate * row_count;
      part.add(is_sigma
                   ? rows[Rows::mean_sigma()]
                   : statistic_value(place % statistic::count, rows, rows + first_score, setup.null.slots),
               observed);
    }
    add_totals(in_global_memory(subtask.totals)[place], part);
  }
  for (int point = lane_number(); point < Measure::count * setup.rows.curve_points; point += warp_size) {
    std::uint64_t* frequencies =
        in_global_memory(subtask.curve_totals) + point * static_cast<std::size_t>(setup.null.slots + 1);
    for (int replicate = 0; replicate < replicates; ++replicate) {
      const auto count = static_cast<int>(first_rows[replicate * row_count + setup.rows.curve(0, point)]);
      add_atomically(frequencies[count], 1);
    }
  }
}

/// Each thread block is one warp, and reduces one segment.
SHOAL_DEVICE void reduce_segment(const Pass& pass, float* sorted) {
  const Subtask& subtask = subtask_holding(pass, &Subtask::first_segment, blockIdx.x);
  if (in_global_memory(subtask.state)->is_exhausted != 0) return;
  const Setup setup = with_global_tables(subtask.setup);
  const Bits most = segment_replicates(setup.null.slots);
  const std::size_t first = (blockIdx.x - subtask.first_segment) * most;
  const auto replicates =
      static_cast<int>(subtask.replicates - first < most ? subtask.replicates - first : most);
  const std::size_t field_count = setup.fields.count() * setup.null.slots;
  float* const fields = in_global_memory(subtask.fields) + first * field_count;
  float* const rows = in_global_memory(subtask.rows) + first * subtask.row_count;
  if (most == 1) {
    reduce_together(setup, fields, sorted, rows);
  } else if (lane_number() < replicates) {
    reduce_alone(setup, fields + lane_number() * field_count, rows + lane_number() * subtask.row_count);
  }
  __syncwarp();
  if (subtask.observed != nullptr) tally_rows(subtask, setup, rows, replicates);
}

}  // namespace shoal::kernels::cuda::fused
