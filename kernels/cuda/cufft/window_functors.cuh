// The stages before and after the rounds of attempts: window lengths, window statistics, and the reduction.
#pragma once

#include "kernels/cuda/cufft/views.cuh"
#include "kernels/model/replicate-inl.hpp"
#include "kernels/model/window-inl.hpp"

namespace shoal::kernels::cuda {

/// Each thread draws the window length of one item.
struct DrawLength {
  Setup setup;
  RangeView range;

  SHOAL_LANE void operator()(Bits item) const {
    range.item_of[item] = item;
    range.length_of[item] = static_cast<Bits>(draw_window(setup, range.address(setup, item, 0)));
  }
};

struct DescribeWindow {
  Setup setup;
  RangeView range;
  TileView tile;

  SHOAL_LANE void operator()(Bits lane) const {
    const Bits column = tile.first + lane;
    const Periodogram shape = setup.windows[range.length_of[column]];
    const Series window{range.windows + column, range.items};
    const Trend<Real> trend = describe_window<Real>(
        setup, window, shape.length, Series{range.fields + range.item_of[column], range.items});
    prepare_into(setup, shape, window, trend, Series{tile.prepared + lane, tile.lanes});
  }
};

struct WindowExponent {
  Setup setup;
  RangeView range;
  TileView tile;

  SHOAL_LANE void operator()(Bits lane) const {
    const Bits column = tile.first + lane;
    const Series fields{range.fields + range.item_of[column], range.items};
    fields[Measure::beta] =
        spectrum_exponent(setup, setup.windows[range.length_of[column]], tile.spectrum + lane, tile.lanes)
            .value;
  }
};

/// Each thread reduces one scoring of one replicate.
struct ReduceScoring {
  Setup setup;
  RangeView range;

  SHOAL_LANE void operator()(Bits thread) const {
    const Bits replicate = thread % range.replicates;
    reduce_scoring<Real>(setup, Series{range.fields + replicate, range.replicates},
                         static_cast<int>(thread / range.replicates),
                         Series{range.rows + replicate, range.replicates});
  }
};

/// Each thread averages the σ of one replicate.
struct ReduceSigma {
  Setup setup;
  RangeView range;

  SHOAL_LANE void operator()(Bits replicate) const {
    reduce_sigma<Real>(setup, Series{range.fields + replicate, range.replicates},
                       Series{range.rows + replicate, range.replicates});
  }
};

/// Each thread reduces one measure of one replicate.
struct ReduceMeasure {
  Setup setup;
  RangeView range;

  SHOAL_LANE void operator()(Bits thread) const {
    const Bits replicate = thread % range.replicates;
    reduce_measure<Real>(setup, Series{range.fields + replicate, range.replicates},
                         static_cast<int>(thread / range.replicates),
                         Series{range.rows + replicate, range.replicates});
  }
};

}  // namespace shoal::kernels::cuda
