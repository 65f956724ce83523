// Cheap approximations of the CV and the spectral exponent, for the filters. Their errors have proved bounds,
// so they never change whether an attempt is accepted.
#if defined(SHOAL_CPU_APPROXIMATE_FILTERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_APPROXIMATE_FILTERS_INL
#undef SHOAL_CPU_APPROXIMATE_FILTERS_INL
#else
#define SHOAL_CPU_APPROXIMATE_FILTERS_INL
#endif

#include <cmath>

#include "kernels/model/periodogram-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// An early rejection test for the CV. It computes 1 + CV² from approximate biomass, and so rejects most
/// failing attempts before the exact filters. It never rejects one that would pass: with divisor n, a CV is
/// the tangent of the angle between the series and a constant series, and relative errors of at most `error`
/// change that angle by at most asin(error).
struct RoughSpread {
  Real value;
  double error;
  double years;

  template <class Model>
  static SHOAL_LANE RoughSpread of(Model model, const Real* levels, int years, Real scale) {
    const Sums<Real> moments = sum_over<Real>(years, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
      const Real value = model.rough_biomass(levels[t], scale);
      sums.first = sums.first + value;
      sums.second = mul_add(value, value, sums.second);
    });
    return {.value = moments.second * Real(static_cast<float>(years)) / (moments.first * moments.first),
            .error = model.rough_error,
            .years = static_cast<double>(years)};
  }

  [[nodiscard]] SHOAL_LANE Mask may_pass(const Interval& cv_filter) const {
    const double to_divisor_n = std::sqrt((years - 1) / years);
    const double low = cv_filter.low * to_divisor_n;
    const double high = cv_filter.high * to_divisor_n;
    // These widen each limit by the error, with the formulas for tan(a - b) and tan(a + b).
    const double least = (low - error) / (1 + low * error);
    const double most = high * error < 1 ? (high + error) / (1 - high * error) : infinity;
    return value > setting(least > 0 ? 1 + least * least : 0) && value < setting(1 + most * most);
  }
};

/// An approximate spectral exponent, in which a float's bits, read as an integer, stand in for its log2.
/// Apart from a constant they are within 0.0431 of it, so the slope's error is at most 0.0431 times the sum
/// of the absolute weights.
struct RoughExponent {
  static constexpr float log_error = 0.044F;  ///< with room for rounding

  Exponent<Real> exponent;
  float error;

  static SHOAL_LANE RoughExponent of(const Setup& setup, const Periodogram& shape, const Real* power) {
    const int bins = shape.size / 2;
    const Real total = sum_over<Real>(bins, [&](Sums<Real>& sums, int i) SHOAL_LANE_LAMBDA {
                         sums.first = sums.first + power[i];
                       }).first;
    const Real least = least_power(setup, total, bins);
    const float* weights = setup.tables + shape.slope;
    const Real slope = sum_over<Real>(bins, [&](Sums<Real>& sums, int i) SHOAL_LANE_LAMBDA {
                         sums.first =
                             mul_add(to_real(to_bits(max(power[i], least))), Real(weights[i]), sums.first);
                       }).first;
    return {.exponent = exponent_from(slope * Real(0x1p-23F), total), .error = log_error * shape.slope_norm};
  }

  /// True in the lanes where the exact exponent could be on the other side of a limit.
  [[nodiscard]] SHOAL_LANE Mask is_near(const Interval& beta_filter) const {
    return abs(exponent.value - setting(beta_filter.low)) <= Real(error) ||
           abs(exponent.value - setting(beta_filter.high)) <= Real(error);
  }
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
