// The stages before and after the rounds of attempts: window lengths, window statistics, and the reduction.
#pragma once

#include "kernels/cuda/views.cuh"

namespace shoal::kernels::cuda {

/// A thread is an item.
struct DrawLength {
  Plan plan;
  RangeView range;

  SHOAL_LANE void operator()(Bits item) const {
    range.item_of[item] = item;
    range.length_of[item] =
        plan.rule_count > 0 ? 0 : static_cast<Bits>(draw_window(plan, range.address(plan, item, 0)));
  }
};

/// Consecutive columns whose windows are padded to one size, and so share a batched transform.
struct TileView {
  std::uint32_t first_column;
  std::uint32_t lanes;  ///< the plan's batch; the last tile of a size uses fewer
  float* prepared;
  cufftComplex* spectrum;
};

struct DescribeWindow {
  Plan plan;
  RangeView range;
  TileView tile;

  SHOAL_LANE void operator()(Bits lane) const {
    const Bits column = tile.first_column + lane;
    const Periodogram shape = plan.windows[range.length_of[column]];
    const Series window{range.windows + column, range.items};
    const Trend<Real> trend = describe_window<Real>(
        plan, window, shape.length, Series{range.fields + range.item_of[column], range.items});
    prepare_into(plan, shape, window, trend, Series{tile.prepared + lane, tile.lanes});
  }
};

struct WindowExponent {
  Plan plan;
  RangeView range;
  TileView tile;

  SHOAL_LANE void operator()(Bits lane) const {
    const Bits column = tile.first_column + lane;
    const Series fields{range.fields + range.item_of[column], range.items};
    fields[Measure::beta] =
        spectrum_exponent(plan, plan.windows[range.length_of[column]], tile.spectrum + lane, tile.lanes)
            .value;
  }
};

/// A thread is one scoring of one replicate.
struct ReduceScoring {
  Plan plan;
  RangeView range;

  SHOAL_LANE void operator()(Bits thread) const {
    const Bits replicate = thread % range.replicates;
    reduce_scoring<Real>(plan, Series{range.fields + replicate, range.replicates},
                         static_cast<int>(thread / range.replicates),
                         Series{range.rows + replicate, range.replicates});
  }
};

/// A thread is one measure of one replicate.
struct ReduceMeasure {
  Plan plan;
  RangeView range;

  SHOAL_LANE void operator()(Bits thread) const {
    const Bits replicate = thread % range.replicates;
    reduce_measure<Real>(plan, Series{range.fields + replicate, range.replicates},
                         static_cast<int>(thread / range.replicates),
                         Series{range.rows + replicate, range.replicates});
  }
};

}  // namespace shoal::kernels::cuda
