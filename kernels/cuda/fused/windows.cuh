// Each thread computes the statistics of one window, in shared memory. A warp first sorts its span of
// consecutive windows by length, so that its lanes' loops end nearly together.
#pragma once

#include "kernels/cuda/fused/warp.cuh"
#include "kernels/model/window-inl.hpp"

namespace shoal::kernels::cuda::fused {

constexpr int span_items = 512;

/// Room for a window of up to 64 years in every lane. Longer ones leave lanes idle.
constexpr int tile_floats = warp_size * 65;

/// Does what exponent_of() does, for the detrended and padded `values`. It uses a direct Fourier transform,
/// since windows are short and of many lengths. Pairing year t with year size - t cuts that to size²/2
/// multiplications.
SHOAL_DEVICE Real window_exponent(const Setup& setup, const Periodogram& shape, const WindowTwiddles& table,
                                  const float* values) {
  const int size = shape.size;
  const int bins = size / 2;
  // Parseval's identity gives the total power beforehand, so the powers need no room.
  Real squares = 0;
  Real sum = 0;
  Real alternating_sum = 0;
  for (int t = 0; t < size; ++t) {
    squares = mul_add(values[t], values[t], squares);
    sum = sum + values[t];
    alternating_sum = values[t] - alternating_sum;
  }
  const Real nyquist_power = size % 2 == 0 ? alternating_sum * alternating_sum : 0;
  const Real total = (static_cast<Real>(size) * squares - sum * sum + nyquist_power) * 0.5F;
  const Real least = least_power(setup, total, bins);

  const BinTwiddles* twiddles = table.twiddles + table.first_of_size[size];
  const float* weights = setup.tables + shape.slope;
  Real slope = 0;
  for (int first = 0; first < bins; first += bins_at_once) {
    std::array<Point, bins_at_once> sums;
    sums.fill({values[0], 0});
    for (int t = 1; t <= bins; ++t) {
      const Real even = values[t] + values[size - t];
      const Real odd = values[t] - values[size - t];
      const BinTwiddles factors = *twiddles++;
      SHOAL_UNROLL_ON_GPU
      for (int i = 0; i < bins_at_once; ++i)
        sums[i] = {mul_add(even, factors.of_bin[i].re, sums[i].re),
                   mul_add(odd, factors.of_bin[i].im, sums[i].im)};
    }
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < bins_at_once; ++i) {
      const Real power = mul_add(sums[i].re, sums[i].re, sums[i].im * sums[i].im);
      if (first + i < bins) slope = add_to_slope(slope, power, least, weights[first + i]);
    }
  }
  return exponent_from(slope, total).value;
}

SHOAL_DEVICE void describe_item(const Pass& pass, Bits item, float* values) {
  const Subtask& subtask = subtask_holding(pass, &Subtask::first_item, item);
  const Setup setup = with_global_tables(subtask.setup);
  const Periodogram shape = setup.windows[pass.labels[item].shape];
  const float* levels = window_of(subtask, item);
  int t = 0;
  for (; t + 4 <= shape.length; t += 4) {
    const float4 four = *reinterpret_cast<const float4*>(levels + t);
    values[t] = four.x;
    values[t + 1] = four.y;
    values[t + 2] = four.z;
    values[t + 3] = four.w;
  }
  for (; t < shape.length; ++t) values[t] = levels[t];

  const Strided<float> fields = SlotPlace(subtask, item).fields(subtask);
  const Trend<Real> trend = describe_window<Real>(setup, values, shape.length, fields);
  if (pass.traces != nullptr) pass.traces[item].minimum = fields[Measure::minimum];
  prepare_periodogram(setup, shape, values, trend, [=](int year, Real value) { values[year] = value; });
  fields[Measure::beta] = window_exponent(setup, shape, pass.twiddles, values);
}

/// Counting sort: writes the indices of a span's windows to `order`, longest first. Returns how many there
/// are, without those of abandoned slots.
SHOAL_DEVICE int sort_by_length(const WindowLabel* labels, int count, std::uint16_t* order) {
  __shared__ std::array<int, most_years + 1> next_of_length;
  for (int length = lane_number(); length <= most_years; length += warp_size) next_of_length[length] = 0;
  __syncwarp();
  for (int i = lane_number(); i < count; i += warp_size) atomicAdd(&next_of_length[labels[i].length], 1);
  __syncwarp();
  int kept = 0;
  for (int length = most_years; lane_number() == 0 && length > 0; --length) {
    const int windows = next_of_length[length];
    next_of_length[length] = kept;
    kept += windows;
  }
  __syncwarp();
  for (int i = lane_number(); i < count; i += warp_size) {
    const int length = labels[i].length;
    if (length > 0) order[atomicAdd(&next_of_length[length], 1)] = i;
  }
  __syncwarp();
  return __shfl_sync(whole_warp, kept, 0);
}

/// Each thread block is one warp, and describes one span.
SHOAL_DEVICE void describe_span(const Pass& pass) {
  __shared__ std::array<std::uint16_t, span_items> order;
  __shared__ std::array<float, tile_floats> tile;
  const Bits first_item = blockIdx.x * span_items;
  const Bits items = pass.items - first_item < span_items ? pass.items - first_item : span_items;
  const int count = sort_by_length(pass.labels + first_item, static_cast<int>(items), order.data());
  for (int first = 0; first < count;) {
    // An odd pitch puts the lanes' windows in different banks.
    const int pitch = smooth_length(pass.labels[first_item + order[first]].length) | 1;
    const int lanes = tile_floats / pitch < warp_size ? tile_floats / pitch : warp_size;
    const int place = first + lane_number();
    if (lane_number() < lanes && place < count)
      describe_item(pass, first_item + order[place], &tile[lane_number() * pitch]);
    __syncwarp();
    first += lanes;
  }
}

}  // namespace shoal::kernels::cuda::fused
