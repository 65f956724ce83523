// A thread group is the eight threads, or members, that make one attempt together. The four groups of a warp
// run in lockstep.
#pragma once

#include "kernels/cuda/fused/butterflies.cuh"

namespace shoal::kernels::cuda::fused {

constexpr int warp_groups = warp_size / group_size;

/// A member's part of a series: years 25m to 25m + 24.
using Years = std::array<Real, own_years>;

/// The shared memory through which members exchange values.
struct alignas(16) WarpSpace {
  static constexpr int group_floats = 2 * own_bins * group_size;
  static constexpr int gap = 8;
  std::array<float, warp_groups * group_floats + gap> floats;

  /// The groups start 0, 16, 8 and 24 banks in, so that their members' years lie in 32 different banks.
  SHOAL_DEVICE float* of_group(int group) { return &floats[group * group_floats + group / 2 * gap]; }
};

/// A thread group for series of 25 × `holders` years, where `holders` is the number of members that hold
/// years. Any other members repeat the last holder's work, to no effect.
template <int holders>
struct ThreadGroup {
  static constexpr int years = holders * own_years;

  int member;
  float* space;
  const SeriesTables& tables;

  [[nodiscard]] SHOAL_DEVICE bool holds_years() const { return holders == group_size || member < holders; }
  [[nodiscard]] SHOAL_DEVICE int holder() const { return holds_years() ? member : holders - 1; }
  [[nodiscard]] SHOAL_DEVICE int first_year() const { return holder() * own_years; }
  [[nodiscard]] SHOAL_DEVICE Point* points() const { return reinterpret_cast<Point*>(space); }

  /// Calls `write` once no member is still reading the shared memory, and returns once all have written.
  template <class Write>
  SHOAL_DEVICE void publish(Write write) const {
    __syncwarp();
    write();
    __syncwarp();
  }

  SHOAL_DEVICE void publish_years(const Years& own) const {
    publish([&] {
      if (!holds_years()) return;
      SHOAL_UNROLL_ON_GPU
      for (int i = 0; i < own_years; ++i) space[first_year() + i] = own[i];
    });
  }

  /// Reads 25 values of the series in shared memory, `step` apart.
  [[nodiscard]] SHOAL_DEVICE Years read(int first, int step) const {
    Years own;
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < own_years; ++i) own[i] = space[first + i * step];
    return own;
  }
  [[nodiscard]] SHOAL_DEVICE Years read_years() const { return read(first_year(), 1); }

  /// Returns the sum of `value` over the members that hold years.
  [[nodiscard]] SHOAL_DEVICE Real sum(Real value) const {
    return sum_of_lanes<group_size>(holds_years() ? value : 0);
  }

  [[nodiscard]] SHOAL_DEVICE Real sum(const Years& own) const {
    Real total = own[0];
    SHOAL_UNROLL_ON_GPU
    for (int i = 1; i < own_years; ++i) total = total + own[i];
    return sum(total);
  }

  [[nodiscard]] SHOAL_DEVICE Real sum_of_squares(const Years& own) const {
    Real total = own[0] * own[0];
    SHOAL_UNROLL_ON_GPU
    for (int i = 1; i < own_years; ++i) total = mul_add(own[i], own[i], total);
    return sum(total);
  }

  /// Returns the `value` of the member `distance` before this one, or `otherwise` if there is none.
  [[nodiscard]] SHOAL_DEVICE Real from_earlier(Real value, int distance, Real otherwise) const {
    const Real earlier = __shfl_up_sync(whole_warp, value, distance, group_size);
    return member >= distance ? earlier : otherwise;
  }

  /// A parallel scan of the recurrence x' = a x + input. `end` is the value that this member's years would
  /// give from x = 0, or the first member's from `start`, and `factor` is a^25. Returns the true x before
  /// this member's years.
  [[nodiscard]] SHOAL_DEVICE Real carried_in(Real end, Real factor, Real start) const {
    SHOAL_UNROLL_ON_GPU
    for (int distance = 1; distance < group_size; distance *= 2) {
      end = mul_add(factor, from_earlier(end, distance, 0), end);
      factor = factor * factor;
    }
    // A member that holds no years goes on repeating the last holder.
    return __shfl_sync(whole_warp, from_earlier(end, 1, start), holder(), group_size);
  }

  /// Returns x before this member's years, where x' = a x + input and x = `start` before the first year.
  [[nodiscard]] SHOAL_DEVICE Real recurrence_start(Real a, const Years& inputs, Real start) const {
    Real end = member == 0 ? start : 0;
    SHOAL_UNROLL_ON_GPU
    for (const Real input : inputs) end = mul_add(a, end, input);
    const auto fifth_power = [](Real x) { return (x * x) * (x * x) * x; };
    return carried_in(end, fifth_power(fifth_power(a)), start);
  }

  /// The second half of a transform of n values as 25 × holders. Holder m gives, as `own`, the transform of
  /// values m, m + holders and so on. In each turn, use(turn, bins) gets bins r, r + 25 and so on, for the
  /// row r = 8 × turn + member. A member that has no row in the last turn repeats another's.
  template <int rows, class Use>
  SHOAL_DEVICE void finish_transform(const Points<rows>& own, Use use) const {
    constexpr int pitch = group_size + 1;  // so that the members' rows begin in different banks
    SHOAL_UNROLL_ON_GPU
    for (int turn = 0; turn < turns_for(rows); ++turn) {
      const int first = turn * group_size;
      const int count = rows - first < group_size ? rows - first : group_size;
      publish([&] {
        SHOAL_UNROLL_ON_GPU
        for (int i = 0; i < count; ++i) {
          const int row = first + i;
          points()[i * pitch + member] = row == 0 ? own[row] : own[row] * tables.twiddles[row][member];
        }
      });
      const Point* row = points() + (member < count ? member : 0) * pitch;
      Points<holders> values;
      SHOAL_UNROLL_ON_GPU
      for (int i = 0; i < holders; ++i) values[i] = row[i];
      use(turn, transform(values));
    }
  }
};

}  // namespace shoal::kernels::cuda::fused
