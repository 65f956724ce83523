// Small Fourier transforms in one thread's registers: X[k] = Σ x[t] exp(2πi × kt / size).
#pragma once

#include <numbers>

#include "kernels/cuda/fused/warp.cuh"

namespace shoal::kernels::cuda::fused {

template <int size>
using Points = std::array<Point, size>;

SHOAL_DEVICE Point operator+(Point a, Point b) { return {a.re + b.re, a.im + b.im}; }
SHOAL_DEVICE Point operator-(Point a, Point b) { return {a.re - b.re, a.im - b.im}; }
SHOAL_DEVICE Point operator*(Point a, Point b) {
  return {neg_mul_add(a.im, b.im, a.re * b.re), mul_add(a.im, b.re, a.re * b.im)};
}
SHOAL_DEVICE Point conjugate(Point a) { return {a.re, -a.im}; }
SHOAL_DEVICE Point plus_i(Point a, Point b) { return {a.re - b.im, a.im + b.re}; }   ///< a + ib
SHOAL_DEVICE Point minus_i(Point a, Point b) { return {a.re + b.im, a.im - b.re}; }  ///< a - ib

/// base + factor × step.
SHOAL_DEVICE Point along(Point base, Real factor, Point step) {
  return {mul_add(factor, step.re, base.re), mul_add(factor, step.im, base.im)};
}

/// base + factor × i × step.
SHOAL_DEVICE Point across(Point base, Real factor, Point step) {
  return {mul_add(-factor, step.im, base.re), mul_add(factor, step.re, base.im)};
}

/// exp(2πi × k / size) for each k, from the exponential's series, since the compiler cannot call std::cos.
template <int size>
SHOAL_HOST_DEVICE constexpr Points<size> roots_of_unity() {
  constexpr int terms = 40;
  Points<size> roots{};
  for (int k = 0; k < size; ++k) {
    std::array<double, 4> by_power_of_i{};
    double term = 1;
    for (int power = 0; power < terms; ++power) {
      by_power_of_i[power % 4] += term;
      term *= 2 * std::numbers::pi * k / size / (power + 1);
    }
    roots[k] = {static_cast<float>(by_power_of_i[0] - by_power_of_i[2]),
                static_cast<float>(by_power_of_i[1] - by_power_of_i[3])};
  }
  return roots;
}

// These are cos 72°, cos 144°, sin 72° and sin 36° / sin 72°.
constexpr float cos_fifth = 0.309016994F;
constexpr float cos_two_fifths = -0.809016994F;
constexpr float sin_fifth = 0.951056516F;
constexpr float ratio_of_sines = 0.618033989F;

SHOAL_DEVICE Points<3> transform(const Points<3>& x) {
  constexpr float sin_third = 0.866025404F;
  const Point sum = x[1] + x[2];
  const Point difference = x[1] - x[2];
  const Point even = along(x[0], -0.5F, sum);
  return {x[0] + sum, across(even, sin_third, difference), across(even, -sin_third, difference)};
}

SHOAL_DEVICE Points<4> transform(const Points<4>& x) {
  const Point even_sum = x[0] + x[2];
  const Point even_difference = x[0] - x[2];
  const Point odd_sum = x[1] + x[3];
  const Point odd_difference = x[1] - x[3];
  return {even_sum + odd_sum, plus_i(even_difference, odd_difference), even_sum - odd_sum,
          minus_i(even_difference, odd_difference)};
}

SHOAL_DEVICE Points<5> transform(const Points<5>& x) {
  const Point outer_sum = x[1] + x[4];
  const Point inner_sum = x[2] + x[3];
  const Point outer_difference = x[1] - x[4];
  const Point inner_difference = x[2] - x[3];
  const Point even_1 = along(along(x[0], cos_fifth, outer_sum), cos_two_fifths, inner_sum);
  const Point even_2 = along(along(x[0], cos_two_fifths, outer_sum), cos_fifth, inner_sum);
  const Point odd_1 = along(outer_difference, ratio_of_sines, inner_difference);
  const Point odd_2 = along(inner_difference, -ratio_of_sines, outer_difference);
  return {x[0] + outer_sum + inner_sum, across(even_1, sin_fifth, odd_1), across(even_2, -sin_fifth, odd_2),
          across(even_2, sin_fifth, odd_2), across(even_1, -sin_fifth, odd_1)};
}

/// Bins 0 to 2 of five real values.
SHOAL_DEVICE Points<3> transform_reals(const std::array<Real, 5>& x) {
  const Real outer_sum = x[1] + x[4];
  const Real inner_sum = x[2] + x[3];
  const Real outer_difference = x[1] - x[4];
  const Real inner_difference = x[2] - x[3];
  return {Point{x[0] + outer_sum + inner_sum, 0},
          Point{mul_add(cos_two_fifths, inner_sum, mul_add(cos_fifth, outer_sum, x[0])),
                sin_fifth * mul_add(ratio_of_sines, inner_difference, outer_difference)},
          Point{mul_add(cos_fifth, inner_sum, mul_add(cos_two_fifths, outer_sum, x[0])),
                -sin_fifth * mul_add(-ratio_of_sines, outer_difference, inner_difference)}};
}

/// 2 and 3 have no common factor, so with the odd values rotated this needs no twiddles (Good 1958).
SHOAL_DEVICE Points<6> transform(const Points<6>& x) {
  const Points<3> even = transform(Points<3>{x[0], x[2], x[4]});
  const Points<3> odd = transform(Points<3>{x[3], x[5], x[1]});
  return {even[0] + odd[0], even[1] - odd[1], even[2] + odd[2],
          even[0] - odd[0], even[1] + odd[1], even[2] - odd[2]};
}

SHOAL_DEVICE Points<8> transform(const Points<8>& x) {
  constexpr float root_half = 0.707106781F;
  const Points<4> even = transform(Points<4>{x[0], x[2], x[4], x[6]});
  const Points<4> odd = transform(Points<4>{x[1], x[3], x[5], x[7]});
  // An eighth of a turn is (1 + i)/√2, and three are -(1 - i)/√2.
  const Point turned_1 = plus_i(odd[1], odd[1]);
  const Point turned_3 = minus_i(odd[3], odd[3]);
  return {even[0] + odd[0],         along(even[1], root_half, turned_1),
          plus_i(even[2], odd[2]),  along(even[3], -root_half, turned_3),
          even[0] - odd[0],         along(even[1], -root_half, turned_1),
          minus_i(even[2], odd[2]), along(even[3], root_half, turned_3)};
}

/// The second half of a transform of 25 values as 5 × 5 (Cooley and Tukey 1965). `columns[t]` is the
/// transform of values t, t + 5 and so on. Returns bins k, k + 5 and so on.
template <class Column>
SHOAL_DEVICE Points<5> join_columns(const std::array<Column, 5>& columns, int k) {
  constexpr Points<own_years> roots = roots_of_unity<own_years>();
  Points<5> row;
  SHOAL_UNROLL_ON_GPU
  for (int t = 0; t < 5; ++t) row[t] = t * k == 0 ? columns[t][k] : columns[t][k] * roots[t * k];
  return transform(row);
}

SHOAL_DEVICE Points<own_years> transform(const Points<own_years>& x) {
  std::array<Points<5>, 5> columns;
  SHOAL_UNROLL_ON_GPU
  for (int t = 0; t < 5; ++t)
    columns[t] = transform(Points<5>{x[t], x[t + 5], x[t + 10], x[t + 15], x[t + 20]});
  Points<own_years> bins;
  SHOAL_UNROLL_ON_GPU
  for (int k = 0; k < 5; ++k) {
    const Points<5> row = join_columns(columns, k);
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < 5; ++i) bins[k + 5 * i] = row[i];
  }
  return bins;
}

/// Bins 0 to 12 of 25 real values. Bin 25 - k is the conjugate of bin k, which spares two rows of the five.
SHOAL_DEVICE Points<own_bins> transform_reals(const std::array<Real, own_years>& x) {
  std::array<Points<3>, 5> columns;
  std::array<Real, 5> sums;
  SHOAL_UNROLL_ON_GPU
  for (int t = 0; t < 5; ++t) {
    columns[t] = transform_reals(std::array{x[t], x[t + 5], x[t + 10], x[t + 15], x[t + 20]});
    sums[t] = columns[t][0].re;
  }
  const Points<3> row_0 = transform_reals(sums);
  const Points<5> row_1 = join_columns(columns, 1);
  const Points<5> row_2 = join_columns(columns, 2);
  return {row_0[0], row_1[0], row_2[0], conjugate(row_2[4]), conjugate(row_1[4]),
          row_0[1], row_1[1], row_2[1], conjugate(row_2[3]), conjugate(row_1[3]),
          row_0[2], row_1[2], row_2[2]};
}

}  // namespace shoal::kernels::cuda::fused
