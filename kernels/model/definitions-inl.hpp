// Definitions of collapse, on a window with mean 1. Each calls mark(t, collapsed) for every year in order.
#if defined(SHOAL_MODEL_DEFINITIONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_DEFINITIONS_INL
#undef SHOAL_MODEL_DEFINITIONS_INL
#else
#define SHOAL_MODEL_DEFINITIONS_INL
#endif

#include "kernels/model/periodogram-inl.hpp"
#include "kernels/model/population-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

template <class Real>
struct Peak {
  Real height;
  Real year;
};

/// The highest value in the `lookback` years before t, the latest of equals; height 0 if there are none.
template <class Real, class Series>
SHOAL_LANE Peak<Real> recent_peak(Series biomass, int t, int lookback) {
  Peak<Real> peak{0.0F, -1.0F};
  for (int year = t > lookback ? t - lookback : 0; year < t; ++year) {
    peak.year = select(biomass[year] >= peak.height, Real(static_cast<float>(year)), peak.year);
    peak.height = max(peak.height, biomass[year]);
  }
  return peak;
}

/// Yletyinen et al. (2018). With no missing years, a year is collapsed exactly when the mean over the next
/// generation is within the limit that the latest collapse set.
template <class Real, class Series, class Mark>
SHOAL_LANE void mark_process(Series biomass, int length, const Definition& definition, Mark& mark) {
  const Real level = setting(definition.level);
  Real limit = -1.0F;
  Real onset = -1.0F;
  const Mask never = limit > Real(0.0F);
  Mask collapsed = never;
  for (int t = 0; t < length; ++t) {
    if (t + definition.generation > length) {
      mark(t, never);
      continue;
    }
    const Real ahead = series_mean<Real>(biomass + t, definition.generation);
    const Peak<Real> peak = recent_peak<Real>(biomass, t, definition.lookback);
    const Real candidate = level * peak.height;
    const Mask continues = collapsed && ahead <= limit;
    const Mask begins = !continues && max(biomass[t], ahead) <= candidate && peak.year > onset;
    limit = select(begins, candidate, limit);
    onset = select(begins, Real(static_cast<float>(t)), onset);
    collapsed = ahead <= limit;
    mark(t, collapsed);
  }
}

/// The log_z definition takes a window's levels, since biomass in a float underflows at 2^-125 of its maximum
/// and its logarithm does not.
template <class Real, class Series, class Mark>
SHOAL_LANE void mark_log_z(Population population, Series levels, int length, Real limit, Mark& mark) {
  with_population(population, [&](auto model) SHOAL_LANE_LAMBDA {
    // Measuring from the first year keeps the sum of squares from cancelling.
    const Real first = model.log_biomass(levels[0]);
    const Sums<Real> logs = sum_over<Real>(length, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
      const Real value = model.log_biomass(levels[t]) - first;
      sums.first = sums.first + value;
      sums.second = mul_add(value, value, sums.second);
    });
    const Standardisation<Real> standard = standardisation(logs.first, logs.second, length, Real(ln_2));
    for (int t = 0; t < length; ++t)
      mark(t, (model.log_biomass(levels[t]) - first - standard.mean) * standard.scale <= limit);
  });
}

/// Handles every family of definitions except log_z.
template <class Real, class Series, class Mark>
SHOAL_LANE void mark_collapsed_years(Series biomass, int length, const Definition& definition, Mark& mark) {
  const Real level = setting(definition.level);
  Real highest = 0.0F;
  switch (definition.family) {
    case Family::minimum:
      for (int t = 0; t < length; ++t) mark(t, biomass[t] < level);
      break;
    case Family::mean:
      for (int t = 0; t < length; ++t) mark(t, biomass[t] <= level);
      break;
    case Family::maximum:
      for (int t = 0; t < length; ++t) {
        highest = max(highest, biomass[t]);
        mark(t, biomass[t] <= level * highest);
      }
      break;
    case Family::iucn:
      for (int t = 0; t < length; ++t) {
        mark(t, biomass[t] <= level * recent_peak<Real>(biomass, t, definition.lookback).height);
      }
      break;
    case Family::log_z: break;
    case Family::process: mark_process<Real>(biomass, length, definition, mark); break;
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
