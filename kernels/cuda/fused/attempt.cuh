// One attempt, from its noise to its verdict, in the registers of a thread group. Only the window is written
// to global memory.
#pragma once

#include "kernels/cuda/fused/noise.cuh"
#include "kernels/model/periodogram-inl.hpp"
#include "kernels/model/population-inl.hpp"

namespace shoal::kernels::cuda::fused {

/// The thread group's version of Growth::run(). It writes the levels to shared memory, and turns `series`
/// from noise into biomass.
template <int holders>
SHOAL_DEVICE void populate(Growth /*model*/, const ThreadGroup<holders>& group, const Setup& /*setup*/,
                           bool /*harvests*/, const Parameters<Real>& drawn, Years& series) {
  const Real squares = group.sum_of_squares(series);
  Real running = 0;
  SHOAL_UNROLL_ON_GPU
  for (Real& year : series) {
    const Real growth = year;
    year = running;
    running = running + growth;
  }
  const Standardisation<Real> standard =
      standardisation(group.sum(running), squares, group.years, drawn.sigma);
  const Real before = group.carried_in(running, 1, 0);
  const Real first_level = Growth::level_of(before, static_cast<Real>(group.first_year()), standard);
  Real highest = first_level;
  SHOAL_UNROLL_ON_GPU
  for (int i = 0; i < own_years; ++i) {
    series[i] = first_level + Growth::level_of(series[i], static_cast<Real>(i), standard);
    highest = max(highest, series[i]);
  }
  highest = max_of_lanes<group_size>(highest);
  group.publish_years(series);
  SHOAL_UNROLL_ON_GPU
  for (Real& year : series) year = Growth::share_of_highest(year, highest);
}

/// The thread group's version of Production::run(), with the same outputs as the overload above. In a harvest
/// it writes the production in place of the levels.
template <int holders>
SHOAL_DEVICE void populate(Production /*model*/, const ThreadGroup<holders>& group, const Setup& setup,
                           bool harvests, const Parameters<Real>& drawn, Years& series) {
  const Real floor = setting(setup.null.production_floor);
  const Standardisation<Real> standard =
      standardisation(group.sum(series), group.sum_of_squares(series), group.years, drawn.sigma);
  SHOAL_UNROLL_ON_GPU
  for (Real& year : series) year = Production::lognormal(year, standard);
  const Real to_mortality = Production::factor_for(drawn.mortality, group.years, group.sum(series));
  SHOAL_UNROLL_ON_GPU
  for (Real& year : series) year = Production::above_floor(year, to_mortality, floor);
  const Real shrink = Production::factor_for(drawn.mortality - floor, group.years, group.sum(series));
  SHOAL_UNROLL_ON_GPU
  for (Real& year : series) year = mul_add(year, shrink, floor);
  if (harvests) group.publish_years(series);
  const Real survival = 1 - drawn.mortality;
  Real biomass = group.recurrence_start(survival, series, 1);
  SHOAL_UNROLL_ON_GPU
  for (Real& year : series) {
    const Real production = year;
    year = biomass;
    biomass = mul_add(survival, biomass, production);
  }
  if (!harvests) group.publish_years(series);
}

/// The thread group's version of fit_trend().
template <int holders>
SHOAL_DEVICE Trend<Real> trend_of(const ThreadGroup<holders>& group, const Years& series) {
  const Real mean = group.sum(series) * (1.0F / group.years);
  Years deviations;
  Real total = 0;
  Real moment = 0;  // about the member's first year
  SHOAL_UNROLL_ON_GPU
  for (int i = 0; i < own_years; ++i) {
    deviations[i] = series[i] - mean;
    total = total + deviations[i];
    moment = mul_add(deviations[i], static_cast<Real>(i), moment);
  }
  moment = mul_add(total, static_cast<Real>(group.first_year()), moment);
  return trend_from<Real>({group.sum(moment), group.sum_of_squares(deviations)}, group.years, mean);
}

/// The thread group's version of prepare_periodogram() followed by exponent_of().
template <int holders>
SHOAL_DEVICE Exponent<Real> series_exponent(const ThreadGroup<holders>& group, const Setup& setup,
                                            const Years& series, const Trend<Real>& trend) {
  const Real start = mul_add(trend.slope, static_cast<Real>(group.first_year()), trend.start);
  Years residuals;
  SHOAL_UNROLL_ON_GPU
  for (int i = 0; i < own_years; ++i) {
    const Real residual = neg_mul_add(trend.slope, static_cast<Real>(i), series[i] - start);
    residuals[i] = residual * group.tables.taper[group.first_year() + i];
  }
  group.publish_years(residuals);

  constexpr int turns = turns_for(own_bins);
  std::array<std::array<Real, holders>, turns> powers;
  Real total = 0;
  const Points<own_bins> own = transform_reals(group.read(group.holder(), holders));
  group.template finish_transform<own_bins>(own, [&](int turn, const Points<holders>& bins) {
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < holders; ++i) {
      powers[turn][i] = mul_add(bins[i].re, bins[i].re, bins[i].im * bins[i].im);
      if (group.tables.weights[turn][i][group.member] != 0) total = total + powers[turn][i];
    }
  });
  total = sum_of_lanes<group_size>(total);
  const Real least = least_power(setup, total, group.years / 2);
  Real slope = 0;
  SHOAL_UNROLL_ON_GPU
  for (int turn = 0; turn < turns; ++turn) {
    SHOAL_UNROLL_ON_GPU
    for (int i = 0; i < holders; ++i)
      slope = add_to_slope(slope, powers[turn][i], least, group.tables.weights[turn][i][group.member]);
  }
  return exponent_from(sum_of_lanes<group_size>(slope), total);
}

/// A slot, and the attempt that is next for it.
struct Candidate {
  const Subtask* subtask;
  float* window;
  LaneAddress address;
  Parameters<Real> drawn;
  WindowLabel label;
};

/// Returns the Verdict. The window is written before the last filter, which few attempts fail, so that the
/// levels need not be kept. If it does fail, a later attempt overwrites the window. An idle group writes
/// nothing.
template <int holders>
SHOAL_DEVICE int make_attempt(const ThreadGroup<holders>& group, const Variant& variant,
                              const Candidate& candidate, bool is_idle) {
  const Setup& setup = in_global_memory(candidate.subtask)->setup;
  const Real colour = candidate.drawn.colour;
  Years series = make_noise(group, variant, setup, candidate.address, colour);
  int verdict = Verdict::accepted;
  if (variant.checks_noise) {
    const Exponent<Real> exponent = series_exponent(group, setup, series, trend_of(group, series));
    if (!noise_passes(setup.null, exponent, colour)) verdict = Verdict::noise;
  }
  with_population(variant.population, [&](auto model) {
    populate(model, group, setup, variant.harvests, candidate.drawn, series);
  });
  const Trend<Real> trend = trend_of(group, series);
  if (verdict == Verdict::accepted && !inside(trend.cv, setup.null.cv_filter)) verdict = Verdict::cv;

  const bool may_pass = verdict == Verdict::accepted && !is_idle;
  if (__ballot_sync(whole_warp, may_pass) == 0) return verdict;
  const int length = may_pass ? candidate.label.length : 0;
  float* const window = in_global_memory(candidate.window);
  for (int t = group.member; t < length; t += group_size) window[t] = group.space[group.years - length + t];
  const Exponent<Real> exponent = series_exponent(group, setup, series, trend);
  if (verdict == Verdict::accepted && !exponent_passes(setup.null, exponent)) verdict = Verdict::beta;
  return verdict;
}

}  // namespace shoal::kernels::cuda::fused
