// The population models. Each turns noise into *levels*, which are biomass on a scale of its own choosing,
// and is a struct with:
//   keeps_noise     whether run() needs `noise` and `levels` to be apart
//   is_logarithmic  whether a level is log2 biomass, and not biomass itself
//   run             fills `levels`, and returns whatever rough_biomass needs of the whole series
//   biomass         converts levels to biomass, up to a constant factor, and returns its sum
//   log_biomass     log2 of one level's biomass, up to a constant
//   Excess          made from what run() returns; gives one level's biomass less an offset
//   rough_biomass   approximates one level's biomass, for the early rejection test of the CV
//   rough_error     a bound on its relative error, about a factor that all years share
#if defined(SHOAL_MODEL_POPULATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_POPULATION_INL
#undef SHOAL_MODEL_POPULATION_INL
#else
#define SHOAL_MODEL_POPULATION_INL
#endif

#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

template <class Real>
struct Standardisation {
  Real mean;
  Real scale;  ///< takes centred noise to standard deviation σ, in units of log2
};

template <class Real>
SHOAL_LANE Standardisation<Real> standardisation(Real sum, Real squares, int years, Real sigma) {
  const Real mean = sum * Real(1.0F / static_cast<float>(years));
  const Real variance = neg_mul_add(mean, sum, squares) * Real(1.0F / static_cast<float>(years - 1));
  return {mean, sigma * Real(log2_e) / sqrt(max(variance, Real(1e-30F)))};
}

template <class Series>
SHOAL_LANE Standardisation<Real> standardise(Series noise, int years, Real sigma) {
  const Sums<Real> moments = sum_over<Real>(years, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
    sums.first = sums.first + noise[t];
    sums.second = mul_add(noise[t], noise[t], sums.second);
  });
  return standardisation(moments.first, moments.second, years, sigma);
}

/// B[t+1] = B[t] exp(r[t]). A level is log2 biomass, since a steep β would overflow a float.
struct Growth {
  static constexpr bool keeps_noise = false;
  static constexpr bool is_logarithmic = true;
  static constexpr float rough_error = 0.036F;  ///< rough_power_of_2() is off by factors of 0.996 to 1.066

  /// Returns the level in `year`, given the sum of the noise in the years before it.
  static SHOAL_LANE Real level_of(Real sum, Real year, const Standardisation<Real>& standard) {
    return neg_mul_add(standard.mean, year, sum) * standard.scale;
  }

  static SHOAL_LANE Real share_of_highest(Real level, Real highest) {
    return power_of_2(max(level - highest, Real(least_normal_exponent)));
  }

  /// Returns the highest level.
  template <class Series>
  static SHOAL_LANE Real run(const Setup& setup, Series noise, Series levels, const Parameters<Real>& drawn) {
    const int years = setup.null.years;
    const Standardisation<Real> standard = standardise(noise, years, drawn.sigma);
    const Real drift = standard.mean * standard.scale;
    Real level = 0.0F;
    Real highest = 0.0F;
    int t = 0;
    // Two years at a time halve the chain of additions.
    SHOAL_UNROLL(2)
    for (; t + 2 <= years; t += 2) {
      const Real first_growth = mul_sub(noise[t], standard.scale, drift);
      const Real second_growth = mul_sub(noise[t + 1], standard.scale, drift);
      const Real next = level + first_growth;
      levels[t] = level;
      levels[t + 1] = next;
      highest = max(highest, max(level, next));
      level = level + (first_growth + second_growth);
    }
    if (t == years) return highest;
    levels[t] = level;
    return max(highest, level);
  }

  template <class Series>
  static SHOAL_LANE Real biomass(Series levels, Series out, int length) {
    const Real highest = max_over<Real>(length, [&](int t) SHOAL_LANE_LAMBDA { return levels[t]; });
    return fill_and_sum<Real>(out, length,
                              [&](int t) SHOAL_LANE_LAMBDA { return share_of_highest(levels[t], highest); });
  }

  /// Gives biomass less an offset. To stay in range, biomass is divided by a whole power of 2 near its
  /// maximum, which the rounding step of power_of_2() does at no cost.
  struct Excess {
    explicit SHOAL_LANE Excess(Real highest)
        : lowest(highest + Real(least_normal_exponent)), magic(Real(power_magic) - highest) {}

    SHOAL_LANE Real operator()(Real level, Real offset) const {
      const Real bounded = max(level, lowest);
      const Real shifted = bounded + magic;
      const Real whole_power = from_bits(shift_left<23>(to_bits(shifted)));
      return mul_sub(small_power_of_2(bounded - (shifted - magic)), whole_power, offset);
    }

    Real lowest;
    Real magic;
  };

  static SHOAL_LANE Real log_biomass(Real level) { return level; }
  static SHOAL_LANE Real rough_biomass(Real level, Real highest) { return rough_power_of_2(level, highest); }
};

/// B[t+1] = (1 - M) B[t] + P[t]. A level is biomass itself.
struct Production {
  static constexpr bool keeps_noise = true;
  static constexpr bool is_logarithmic = false;
  static constexpr float rough_error = 0.01F;  ///< only rounding error
  /// The limit on log2 production, which keeps the sum of the longest series finite.
  static constexpr float largest_exponent = 100;

  /// Production before it is scaled.
  static SHOAL_LANE Real lognormal(Real noise, const Standardisation<Real>& standard) {
    const Real exponent = mul_sub(noise, standard.scale, standard.mean * standard.scale);
    return power_of_2(min(max(exponent, Real(-largest_exponent)), Real(largest_exponent)));
  }

  /// Returns the factor that scales `years` values, whose sum is `total`, to this mean.
  static SHOAL_LANE Real factor_for(Real mean, int years, Real total) {
    return mean * Real(static_cast<float>(years)) / total;
  }

  static SHOAL_LANE Real above_floor(Real production, Real factor, Real floor) {
    return max(mul_sub(production, factor, floor), Real(0.0F));
  }

  /// Turns `series` from noise into production P, which harvest rules go on to use.
  template <class Series>
  static SHOAL_LANE Real run(const Setup& setup, Series series, Series levels,
                             const Parameters<Real>& drawn) {
    const int years = setup.null.years;
    const Real floor = setting(setup.null.production_floor);
    const Standardisation<Real> standard = standardise(series, years, drawn.sigma);
    const Real total = fill_and_sum<Real>(
        series, years, [&](int t) SHOAL_LANE_LAMBDA { return lognormal(series[t], standard); });
    const Real to_mortality = factor_for(drawn.mortality, years, total);
    const Real excess = fill_and_sum<Real>(
        series, years, [&](int t) SHOAL_LANE_LAMBDA { return above_floor(series[t], to_mortality, floor); });
    const Real shrink = factor_for(drawn.mortality - floor, years, excess);
    const Real survival = Real(1.0F) - drawn.mortality;
    Real biomass = 1.0F;
    for (int t = 0; t < years; ++t) {
      const Real production = mul_add(series[t], shrink, floor);
      series[t] = production;
      levels[t] = biomass;
      biomass = mul_add(survival, biomass, production);
    }
    return 0.0F;
  }

  template <class Series>
  static SHOAL_LANE Real biomass(Series levels, Series out, int length) {
    return fill_and_sum<Real>(out, length, [&](int t) SHOAL_LANE_LAMBDA { return levels[t]; });
  }

  struct Excess {
    explicit SHOAL_LANE Excess(Real /*unused*/) {}
    SHOAL_LANE Real operator()(Real level, Real offset) const { return level - offset; }
  };

  static SHOAL_LANE Real log_biomass(Real level) { return log_base_2(level); }
  static SHOAL_LANE Real rough_biomass(Real level, Real /*unused*/) { return level; }
};

/// Calls use(model) with the struct of this population.
template <class Use>
SHOAL_LANE auto with_population(Population population, Use use) {
  switch (population) {
    case Population::growth: return use(Growth());
    case Population::production: return use(Production());
  }
  SHOAL_UNREACHABLE();
}

/// Writes the biomass of `length` levels, up to a constant factor, and returns its mean.
template <class Real, class Series>
SHOAL_LANE Real to_biomass(Population population, Series levels, Series biomass, int length) {
  const Real total = with_population(
      population, [&](auto model) SHOAL_LANE_LAMBDA { return model.biomass(levels, biomass, length); });
  return total * Real(1.0F / static_cast<float>(length));
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
