// From a replicate's windows to its rows (see Rows). Here a lane is a replicate, and
// windows[field × slots + slot] is one field of one of its windows.
#if defined(SHOAL_MODEL_REPLICATE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_REPLICATE_INL
#undef SHOAL_MODEL_REPLICATE_INL
#else
#define SHOAL_MODEL_REPLICATE_INL
#endif

#include "kernels/model/periodogram-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Orders each pair (i, i + distance) whose i is in every other run of `run` places, from `offset` on.
template <class Real, class Series>
SHOAL_LANE void exchange_pairs(Series values, int count, int run, int offset, int distance) {
  for (int base = offset; base < count - distance; base += 2 * run) {
    const int end = base + run < count - distance ? base + run : count - distance;
    for (int i = base; i < end; ++i) {
      const Real a = values[i];
      const Real b = values[i + distance];
      values[i] = min(a, b);
      values[i + distance] = max(a, b);
    }
  }
}

/// Sorts by Batcher's merge exchange (Knuth, TAOCP 5.2.2, algorithm M), whose comparisons do not depend on
/// the data. exchange(run, offset, distance) must do what exchange_pairs() does.
template <class Exchange>
SHOAL_LANE void merge_exchange(int count, Exchange exchange) {
  int top = 1;
  while (2 * top < count) top *= 2;
  for (int p = top; p > 0; p /= 2) {
    exchange(p, 0, p);
    for (int q = top; q > p; q /= 2) exchange(p, p, q - p);
  }
}

template <class Real, class Series>
SHOAL_LANE Real median_of_sorted(Series values, int count) {
  return (values[(count - 1) / 2] + values[count / 2]) * Real(0.5F);
}

/// If the window collapsed, adds it to the count of collapsed windows and to the sum of their minima.
template <class Real>
SHOAL_LANE void count_collapse(Sums<Real>& sums, Real recovery, Real minimum) {
  const Real zero = 0.0F;
  sums.first = sums.first + one_if<Real>(recovery >= zero);
  sums.second = sums.second + select(recovery >= zero, minimum, zero);
}

/// If the window recovered, adds it to the count of recovered windows and to the sum of their recovery times.
template <class Real>
SHOAL_LANE void count_recovery(Sums<Real>& sums, Real recovery) {
  const Real zero = 0.0F;
  sums.first = sums.first + one_if<Real>(recovery > zero);
  sums.second = sums.second + max(recovery, zero);
}

/// Returns the largest number of windows that are marked in the same one of the last `tail` years.
template <class Real, class Series>
SHOAL_LANE Real peak_count(Series words, int slots, int tail) {
  Real peak = 0.0F;
  for (int year = 0; year < tail; ++year) {
    const Series column = words + year / 32 * slots;
    Bits count = 0U;
    for (int slot = 0; slot < slots; ++slot) {
      count = count + (shift_right(to_bits(column[slot]), year % 32) & Bits(1U));
    }
    peak = max(peak, to_real(count));
  }
  return peak;
}

/// Must come before reduce_measure, which reorders the minima.
template <class Real, class Series, class Out>
SHOAL_LANE void reduce_scoring(const Setup& setup, Series windows, int scoring, Out rows) {
  const int slots = setup.null.slots;
  const Series recovery = windows + setup.fields.recovery(scoring) * slots;
  const Series minima = windows + Measure::minimum * slots;
  const Sums<Real> collapsed = sum_over<Real>(slots, [&](Sums<Real>& sums, int slot) SHOAL_LANE_LAMBDA {
    count_collapse<Real>(sums, recovery[slot], minima[slot]);
  });
  const Sums<Real> recovered = sum_over<Real>(slots, [&](Sums<Real>& sums, int slot) SHOAL_LANE_LAMBDA {
    count_recovery<Real>(sums, recovery[slot]);
  });
  rows[Rows::score(scoring, Score::collapsed)] = collapsed.first;
  rows[Rows::score(scoring, Score::minimum_sum)] = collapsed.second;
  rows[Rows::score(scoring, Score::recovered)] = recovered.first;
  rows[Rows::score(scoring, Score::recovery_sum)] = recovered.second;
  rows[Rows::score(scoring, Score::peak_collapsed)] =
      peak_count<Real>(windows + setup.fields.collapsed_years(scoring) * slots, slots, setup.fields.tail);
  rows[Rows::score(scoring, Score::peak_below)] =
      peak_count<Real>(windows + setup.fields.years_below(scoring) * slots, slots, setup.fields.tail);
}

template <class Real, class Series, class Out>
SHOAL_LANE void reduce_sigma(const Setup& setup, Series windows, Out rows) {
  const int slots = setup.null.slots;
  rows[Rows::mean_sigma()] = series_mean<Real>(windows + setup.fields.sigma() * slots, slots);
}

/// The median and the curve of one measure.
template <class Real, class Series, class Out>
SHOAL_LANE void reduce_measure(const Setup& setup, Series windows, int measure, Out rows) {
  const int slots = setup.null.slots;
  const Series values = windows + measure * slots;
  merge_exchange(slots, [&](int run, int offset, int distance) SHOAL_LANE_LAMBDA {
    exchange_pairs<Real>(values, slots, run, offset, distance);
  });
  rows[Rows::median(measure)] = median_of_sorted<Real>(values, slots);
  for (int point = 0; point < setup.rows.curve_points; ++point) {
    const Real level = setup.tables[setup.curve_grids + measure * setup.rows.curve_points + point];
    rows[setup.rows.curve(measure, point)] =
        sum_over<Real>(slots, [&](Sums<Real>& sums, int slot) SHOAL_LANE_LAMBDA {
          sums.first = select(values[slot] <= level, sums.first + Real(1.0F), sums.first);
        }).first;
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
