// From a replicate's windows to its rows (see Rows). Here a lane is a replicate, and
// windows[field × slots + slot] is one field of one of its windows.

/// Batcher's merge exchange (Knuth, TAOCP 5.2.2, algorithm M): the comparisons do not depend on the data.
template <class Real, class Series>
SHOAL_LANE void sort_values(Series values, int count) {
  int top = 1;
  while (2 * top < count) top *= 2;
  for (int p = top; p > 0; p /= 2) {
    for (int q = top, offset = 0, distance = p;; distance = q - p, q /= 2, offset = p) {
      for (int base = offset; base < count - distance; base += 2 * p) {
        const int end = base + p < count - distance ? base + p : count - distance;
        for (int i = base; i < end; ++i) {
          const Real a = values[i];
          const Real b = values[i + distance];
          values[i] = min(a, b);
          values[i + distance] = max(a, b);
        }
      }
      if (q == p) break;
    }
  }
}

/// The most windows marked in any one tail year.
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
SHOAL_LANE void reduce_scoring(const Plan& plan, Series windows, int scoring, Out rows) {
  const int slots = plan.null.slots;
  const Series recovery = windows + plan.fields.recovery(scoring) * slots;
  const Series minima = windows + Measure::minimum * slots;
  const Real zero = 0.0F;
  const Sums<Real> collapsed = sum_over<Real>(slots, [&](Sums<Real>& sums, int slot) SHOAL_LANE_LAMBDA {
    sums.first = sums.first + one_if<Real>(recovery[slot] >= zero);
    sums.second = sums.second + select(recovery[slot] >= zero, minima[slot], zero);
  });
  const Sums<Real> recovered = sum_over<Real>(slots, [&](Sums<Real>& sums, int slot) SHOAL_LANE_LAMBDA {
    sums.first = sums.first + one_if<Real>(recovery[slot] > zero);
    sums.second = sums.second + max(recovery[slot], zero);
  });
  rows[Rows::score(scoring, Score::collapsed)] = collapsed.first;
  rows[Rows::score(scoring, Score::minimum_sum)] = collapsed.second;
  rows[Rows::score(scoring, Score::recovered)] = recovered.first;
  rows[Rows::score(scoring, Score::recovery_sum)] = recovered.second;
  rows[Rows::score(scoring, Score::peak_collapsed)] =
      peak_count<Real>(windows + plan.fields.collapsed_years(scoring) * slots, slots, plan.fields.tail);
  rows[Rows::score(scoring, Score::peak_below)] =
      peak_count<Real>(windows + plan.fields.years_below(scoring) * slots, slots, plan.fields.tail);
}

/// The median and the curve of one measure.
template <class Real, class Series, class Out>
SHOAL_LANE void reduce_measure(const Plan& plan, Series windows, int measure, Out rows) {
  const int slots = plan.null.slots;
  const Series values = windows + measure * slots;
  sort_values<Real>(values, slots);
  rows[Rows::median(measure)] = (values[(slots - 1) / 2] + values[slots / 2]) * Real(0.5F);
  for (int point = 0; point < plan.rows.curve_points; ++point) {
    const Real level = plan.tables[plan.curve_grids + measure * plan.rows.curve_points + point];
    rows[plan.rows.curve(measure, point)] =
        sum_over<Real>(slots, [&](Sums<Real>& sums, int slot) SHOAL_LANE_LAMBDA {
          sums.first = select(values[slot] <= level, sums.first + Real(1.0F), sums.first);
        }).first;
  }
}
