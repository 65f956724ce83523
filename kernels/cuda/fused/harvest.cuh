// A harvest trial with one series on each thread. A thread block is one warp, which keeps its stocks in
// registers and shared memory, and writes only its sums.
#pragma once

#include "kernels/cuda/fused/harvest_pass.hpp"
#include "kernels/cuda/fused/warp.cuh"
#include "kernels/model/harvest-inl.hpp"

namespace shoal::kernels::cuda::fused {

SHOAL_DEVICE TrialSeries<Strided<float>> series_of(const HarvestPass& pass, Bits replicate) {
  const Strided<float> first{pass.series + replicate, pass.replicates};
  return {.mortality = pass.given.mortality[replicate * pass.given.mortality_stride],
          .production = first,
          .observation = first + pass.setup.years,
          .implementation = first + 2 * pass.setup.years};
}

/// Draws a replicate's errors, and lays its production out beside them so that a warp's reads are coalesced.
SHOAL_DEVICE void lay_out_series(const HarvestPass& pass) {
  const Bits replicate = blockIdx.x * blockDim.x + threadIdx.x;
  if (replicate >= pass.replicates) return;
  const TrialSeries<Strided<float>> series = series_of(pass, replicate);
  const Strided<const float> given{pass.given.production + replicate * pass.given.series_stride,
                                   pass.given.year_stride};
  for (int t = 0; t < pass.setup.years; ++t) series.production[t] = given[t];
  series.draw_errors(pass.setup, pass.first_replicate + replicate);
}

/// A thread's values in shared memory. Those of a warp's lanes are adjacent, and so in different banks.
struct LaneScratch {
  float* first;

  SHOAL_LANE float& operator[](int i) const { return first[i * warp_size]; }
  SHOAL_LANE LaneScratch operator+(int i) const { return {first + i * warp_size}; }
};

/// Adds a scenario's measures on the first `count` lanes to the totals. Each lane makes one of the sums.
SHOAL_DEVICE void add_measures(const float* own, const float* of_first_rule, int count, SplitSum* sums) {
  static_assert(int{Yield::count} * int{YieldTerm::count} == warp_size);
  const int first = lane_number() / YieldTerm::count * measure_pitch;
  SplitSum sum;
  for (int i = first; i < first + count; ++i)
    sum.add(YieldTerm::of(lane_number() % YieldTerm::count, own[i], of_first_rule[i]));
  add_atomically(sums[lane_number()].high, sum.high);
  add_atomically(sums[lane_number()].low, sum.low);
}

/// Runs one thread block's rules. `shared` has HarvestPass::shared_bytes().
template <class Stock>
SHOAL_DEVICE void run_block_of_rules(const HarvestPass& pass, Bits block, float* shared) {
  const HarvestSetup& setup = pass.setup;
  const Bits first_series = block % pass.warps() * warp_size;
  const auto first_rule = static_cast<int>(block / pass.warps() % pass.rule_blocks() * rules_in_a_block);
  const auto steepness = static_cast<int>(block / pass.warps() / pass.rule_blocks());
  const int end_rule = std::min(first_rule + rules_in_a_block, setup.rule_count);
  const auto count = static_cast<int>(std::min(pass.replicates - first_series, Bits{warp_size}));
  const bool is_live = lane_number() < count;
  // A lane without a series repeats the first lane's work, so that the warp stays in step.
  const Bits replicate = first_series + (is_live ? lane_number() : 0);
  const TrialSeries<Strided<float>> series = series_of(pass, replicate);

  float* const own = shared;
  float* const of_first_rule = own + Yield::count * measure_pitch;
  const LaneScratch scratch{of_first_rule + Yield::count * measure_pitch + lane_number()};
  for (int rule = 0; rule < end_rule; rule = std::max(rule + 1, first_rule)) {
    const bool is_tallied = rule >= first_rule;
    const std::size_t scenario = steepness * setup.rule_count + rule;
    // Each lane holds the count of one year in 32, so that their atomic additions are coalesced.
    Bits series_below = 0;
    const auto note_year = [&](int /*rule*/, int year, bool is_below) {
      const Bits below = __popc(__ballot_sync(whole_warp, is_below && is_live));
      const int holder = year % warp_size;
      if (lane_number() == holder) series_below = below;
      const bool is_full = holder == warp_size - 1 || year == setup.horizon - 1;
      if (is_full && is_tallied && lane_number() <= holder)
        add_atomically(pass.series_below[scenario * setup.horizon + year - holder + lane_number()],
                       series_below);
    };
    Performance performance;
    run_rules<Stock>(setup, steepness, rule, series, scratch, &performance, note_year);

    const std::array<Real, Yield::count> measures = performance.measures(setup.horizon);
    __syncwarp();
    SHOAL_UNROLL_ON_GPU
    for (int measure = 0; measure < Yield::count; ++measure) {
      own[measure * measure_pitch + lane_number()] = measures[measure];
      if (rule == 0) of_first_rule[measure * measure_pitch + lane_number()] = measures[measure];
      if (pass.rows != nullptr && is_tallied && is_live)
        pass.rows[(scenario * Yield::count + measure) * pass.replicates + replicate] = measures[measure];
    }
    __syncwarp();
    if (is_tallied) add_measures(own, of_first_rule, count, pass.sums + scenario * warp_size);
  }
}

}  // namespace shoal::kernels::cuda::fused
