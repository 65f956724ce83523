// From noise to biomass. `levels` holds log2 biomass under the growth model, where a steep β would
// overflow a float, and biomass itself under the production model.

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

/// B[t+1] = B[t] exp(r[t]). Returns the highest level. `levels` may be `noise`.
template <class Real, class Series>
SHOAL_LANE Real grow(const Plan& plan, Series noise, Series levels, Real sigma) {
  const int years = plan.null.years;
  const float* ramp = plan.tables + plan.ramp;
  // One pass gives the running sums and both moments; the mean comes off afterwards as a straight line.
  Real running = 0.0F;
  Real squares = 0.0F;
  int t = 0;
  for (; t + 2 <= years; t += 2) {
    const Real a = noise[t];
    const Real b = noise[t + 1];
    levels[t] = running;
    levels[t + 1] = running + a;
    running = running + (a + b);
    squares = squares + mul_add(a, a, b * b);
  }
  if (t < years) {
    const Real a = noise[t];
    levels[t] = running;
    running = running + a;
    squares = mul_add(a, a, squares);
  }
  const Standardisation<Real> standard = standardisation(running, squares, years, sigma);
  return max_over<Real>(years, [&](int year) SHOAL_LANE_LAMBDA {
    const Real level = neg_mul_add(standard.mean, Real(ramp[year]), levels[year]) * standard.scale;
    levels[year] = level;
    return level;
  });
}

/// Turns `series` from noise into production P, and writes B[t+1] = (1 - M) B[t] + P[t] to `levels`.
template <class Real, class Series>
SHOAL_LANE void produce(Series series, Series levels, int years, const Parameters<Real>& drawn, Real floor) {
  const Sums<Real> moments = sum_over<Real>(years, [&](Sums<Real>& sums, int t) SHOAL_LANE_LAMBDA {
    sums.first = sums.first + series[t];
    sums.second = mul_add(series[t], series[t], sums.second);
  });
  const Standardisation<Real> standard = standardisation(moments.first, moments.second, years, drawn.sigma);
  const Real shift = standard.mean * standard.scale;
  const Real count = static_cast<float>(years);
  const Real total = fill_and_sum<Real>(series, years, [&](int t) SHOAL_LANE_LAMBDA {
    return power_of_2(min(max(mul_sub(series[t], standard.scale, shift), Real(-100.0F)), Real(100.0F)));
  });
  const Real to_mortality = drawn.mortality * count / total;
  const Real excess = fill_and_sum<Real>(series, years, [&](int t) SHOAL_LANE_LAMBDA {
    return max(mul_sub(series[t], to_mortality, floor), Real(0.0F));
  });
  const Real shrink = (drawn.mortality - floor) * count / excess;
  const Real survival = Real(1.0F) - drawn.mortality;
  Real biomass = 1.0F;
  for (int t = 0; t < years; ++t) {
    const Real production = mul_add(series[t], shrink, floor);
    series[t] = production;
    levels[t] = biomass;
    biomass = mul_add(survival, biomass, production);
  }
}

/// Writes the biomass of `length` levels, up to a constant factor, and returns its mean.
template <class Real, class Series>
SHOAL_LANE Real to_biomass(Population population, Series levels, Series biomass, int length) {
  Real total = 0.0F;
  if (population == Population::production) {
    total = fill_and_sum<Real>(biomass, length, [&](int t) SHOAL_LANE_LAMBDA { return levels[t]; });
  } else {
    const Real highest = max_over<Real>(length, [&](int t) SHOAL_LANE_LAMBDA { return levels[t]; });
    total = fill_and_sum<Real>(biomass, length, [&](int t) SHOAL_LANE_LAMBDA {
      return power_of_2(max(levels[t] - highest, Real(-125.0F)));
    });
  }
  return total * Real(1.0F / static_cast<float>(length));
}
