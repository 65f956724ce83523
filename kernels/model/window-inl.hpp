// What is kept of one window (see Fields).
#if defined(SHOAL_MODEL_WINDOW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_WINDOW_INL
#undef SHOAL_MODEL_WINDOW_INL
#else
#define SHOAL_MODEL_WINDOW_INL
#endif

#include "kernels/model/definitions-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Records whether any year is marked, and stores the marks of the last years as bits, 32 to a field.
template <class Real, class Out>
struct YearMarks {
  Out fields;
  int first_tail_year;
  int length;
  Real any;
  Bits word;

  SHOAL_LANE void operator()(int t, Mask marked) {
    any = select(marked, Real(1.0F), any);
    if (t < first_tail_year) return;
    const int year = t - first_tail_year;
    word = word | to_bits(select(marked, from_bits(Bits(1U << (year % 32))), Real(0.0F)));
    if (year % 32 == 31 || t == length - 1) {
      fields[year / 32] = from_bits(word);
      word = 0U;
    }
  }
};

/// Years from the minimum until biomass is next at `level` or above; 0 if it never is.
template <class Real, class Series>
SHOAL_LANE Real recovery_years(const Setup& setup, Series biomass, int length, Real minimum, Real level) {
  const float* ramp = setup.tables + setup.ramp;
  Real next_recovery = 0.0F;
  Real years = 0.0F;
  for (int t = length - 1; t >= 0; --t) {
    years = select(biomass[t] <= minimum, next_recovery - Real(ramp[t]), years);
    next_recovery = select(biomass[t] >= level, Real(ramp[t]), next_recovery);
  }
  return max(years, Real(0.0F));
}

/// Marks the years of each log_z scoring, and leaves in its recovery field whether there were any.
template <class Real, class Series, class Out>
SHOAL_LANE void mark_levels(const Setup& setup, Series levels, int length, Out fields) {
  for (int index = 0; index < setup.fields.scorings; ++index) {
    const Definition& definition = setup.scorings[index].collapse;
    if (definition.family != Family::log_z) continue;
    YearMarks<Real, Out> collapsed{fields + setup.fields.collapsed_years(index), length - setup.fields.tail,
                                   length, 0.0F, 0U};
    mark_log_z(setup.null.population, levels, length, setting(definition.level), collapsed);
    fields[setup.fields.recovery(index)] = collapsed.any;
  }
}

/// Turns `window` from levels into biomass with mean 1, and fills every field but the exponent and σ.
/// Returns the trend that the window's periodogram needs.
template <class Real, class Series, class Out>
SHOAL_LANE Trend<Real> describe_window(const Setup& setup, Series window, int length, Out fields) {
  SHOAL_EXPECT(length >= setup.fields.tail);
  mark_levels<Real>(setup, window, length, fields);
  const Real scale = Real(1.0F) / to_biomass<Real>(setup.null.population, window, window, length);
  Real minimum = window[0] * scale;
  Real maximum = minimum;
  for (int t = 0; t < length; ++t) {
    const Real value = window[t] * scale;
    window[t] = value;
    minimum = min(minimum, value);
    maximum = max(maximum, value);
  }
  const Trend<Real> trend = fit_trend(setup, window, length, Real(1.0F));
  fields[Measure::minimum] = minimum;
  fields[Measure::maximum] = maximum;
  fields[Measure::cv] = trend.cv;

  const int tail_start = length - setup.fields.tail;
  for (int index = 0; index < setup.fields.scorings; ++index) {
    const Scoring& scoring = setup.scorings[index];
    YearMarks<Real, Out> collapsed{fields + setup.fields.collapsed_years(index), tail_start, length, 0.0F,
                                   0U};
    mark_collapsed_years<Real>(window, length, scoring.collapse, collapsed);
    if (scoring.collapse.family == Family::log_z) collapsed.any = fields[setup.fields.recovery(index)];
    YearMarks<Real, Out> below{fields + setup.fields.years_below(index), tail_start, length, 0.0F, 0U};
    const Real peak_level = setting(scoring.peak_level);
    for (int t = tail_start; t < length; ++t) below(t, window[t] < peak_level);
    const Real recovery = recovery_years(setup, window, length, minimum, setting(scoring.recovery_level));
    fields[setup.fields.recovery(index)] = select(collapsed.any > Real(0.0F), recovery, Real(-1.0F));
  }
  return trend;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
