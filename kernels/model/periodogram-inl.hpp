// The periodogram exponent, on either side of the Fourier transform that each back end supplies.
#if defined(SHOAL_MODEL_PERIODOGRAM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_PERIODOGRAM_INL
#undef SHOAL_MODEL_PERIODOGRAM_INL
#else
#define SHOAL_MODEL_PERIODOGRAM_INL
#endif

#include "kernels/model/elementary-inl.hpp"
#include "kernels/model/setup.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

template <class Real>
struct Trend {
  Real start;  ///< the least-squares line at t = 0
  Real slope;
  Real cv;
};

template <class Real, class Series>
SHOAL_LANE Real series_mean(Series series, int length) {
  const Sums<Real> total = sum_over<Real>(
      length, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA { sums.first = sums.first + series[t]; });
  return total.first * Real(1.0F / static_cast<float>(length));
}

/// Computes the trend from the sums of t × d and of d², where d is the deviation from the mean.
template <class Real>
SHOAL_LANE Trend<Real> trend_from(const Sums<Real>& moments, int length, Real mean) {
  const auto n = static_cast<float>(length);
  const Real middle = (n - 1) / 2;
  const Real slope = moments.first * Real(12 / (n * (n * n - 1)));
  return {neg_mul_add(slope, middle, mean), slope, sqrt(moments.second * Real(1 / (n - 1))) / mean};
}

template <class Real, class Series>
SHOAL_LANE Trend<Real> fit_trend(const Setup& setup, Series series, int length, Real mean) {
  const float* ramp = setup.tables + setup.ramp;
  const Sums<Real> moments = sum_over<Real>(length, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
    const Real deviation = series[t] - mean;
    sums.first = mul_add(deviation, Real(ramp[t]), sums.first);
    sums.second = mul_add(deviation, deviation, sums.second);
  });
  return trend_from(moments, length, mean);
}

/// Calls put(t, value) with the detrended, tapered and padded series.
template <class Real, class Series, class Put>
SHOAL_LANE void prepare_periodogram(const Setup& setup, const Periodogram& shape, Series series,
                                    const Trend<Real>& trend, Put put) {
  const float* ramp = setup.tables + setup.ramp;
  const float* taper = setup.tables + shape.taper;
  const auto residual = [&](int t) SHOAL_LANE_LAMBDA {
    return neg_mul_add(trend.slope, Real(ramp[t]), series[t] - trend.start);
  };
  for (int j = 0; j < shape.tapered; ++j) {
    put(j, residual(j) * Real(taper[j]));
    put(shape.length - 1 - j, residual(shape.length - 1 - j) * Real(taper[j]));
  }
  const int end = shape.length - shape.tapered;
  int t = shape.tapered;
  for (; t + 4 <= end; t += 4) {
    put(t, residual(t));
    put(t + 1, residual(t + 1));
    put(t + 2, residual(t + 2));
    put(t + 3, residual(t + 3));
  }
  for (; t < end; ++t) put(t, residual(t));
  for (t = shape.length; t < shape.size; ++t) put(t, Real(0.0F));
}

template <class Real>
struct Exponent {
  Real value;   ///< 0 for a straight line
  Mask exists;  ///< false for a straight line
};

/// The floor under the power of each of `bins` frequencies, whose sum is `total`.
template <class Real>
SHOAL_LANE Real least_power(const Setup& setup, Real total, int bins) {
  return max(total * setting(setup.null.periodogram.floor) * Real(1.0F / static_cast<float>(bins)),
             Real(1e-37F));
}

/// Adds one frequency's term. The weights add up to zero, so the logarithm's offset drops out.
template <class Real>
SHOAL_LANE Real add_to_slope(Real slope, Real power, Real least, float weight) {
  return mul_add(rough_log_base_2(max(power, least)), Real(weight), slope);
}

template <class Real>
SHOAL_LANE Exponent<Real> exponent_from(Real slope, Real total) {
  const Mask exists = total > Real(0.0F);
  return {select(exists, slope, Real(0.0F)), exists};
}

/// power(i) is the power at frequency i + 1, up to a constant factor.
template <class Real, class Power>
SHOAL_LANE Exponent<Real> exponent_of(const Setup& setup, const Periodogram& shape, Power power) {
  const int bins = shape.size / 2;
  const Real total = sum_over<Real>(bins, [&](Sums<Real>& sums, int i) SHOAL_LANE_LAMBDA {
                       sums.first = sums.first + power(i);
                     }).first;
  const Real least = least_power(setup, total, bins);
  const float* weights = setup.tables + shape.slope;
  const Real slope = sum_over<Real>(bins, [&](Sums<Real>& sums, int i) SHOAL_LANE_LAMBDA {
                       sums.first = add_to_slope<Real>(sums.first, power(i), least, weights[i]);
                     }).first;
  return exponent_from(slope, total);
}

template <class Real>
SHOAL_LANE Mask noise_passes(const NullSettings& null, const Exponent<Real>& exponent, Real beta) {
  return exponent.exists && abs(exponent.value - beta) <= setting(null.noise_tolerance);
}

template <class Real>
SHOAL_LANE Mask exponent_passes(const NullSettings& null, const Exponent<Real>& exponent) {
  return exponent.exists && inside(exponent.value, null.beta_filter);
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
