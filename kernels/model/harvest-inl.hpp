// Harvest control rules, run forward on one production series (docs/history-and-risk.md).
#if defined(SHOAL_MODEL_HARVEST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_HARVEST_INL
#undef SHOAL_MODEL_HARVEST_INL
#else
#define SHOAL_MODEL_HARVEST_INL
#endif

#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// What the manager observes in each year, as a multiple of the lagged biomass. Its mean is 1.
template <class Real, class Series>
SHOAL_LANE void draw_observation_errors(const Setup& setup, const LaneAddress& address, Series errors) {
  const Real sd = setting(setup.harvest.observation_sd);
  const auto put = [&](int t, Real normal) SHOAL_LANE_LAMBDA {
    if (t < setup.null.years) errors[t] = power_of_2(sd * Real(log2_e) * neg_mul_add(sd, Real(0.5F), normal));
  };
  for (int t = 0; t < setup.null.years; t += 4) {
    const Words words =
        random_words(setup.null.seed, {address.replicate, address.slot, 0U}, Purpose::observation, t / 4);
    const Complex<Real> first = two_normals(words.x, words.y);
    const Complex<Real> second = two_normals(words.z, words.w);
    put(t, first.re);
    put(t + 1, first.im);
    put(t + 2, second.re);
    put(t + 3, second.im);
  }
}

template <class Real>
struct QuotaRule {
  RuleKind kind;
  Real rate;
  Real limit;
  Real slope;  ///< the slope of the ramp, 1 / (trigger - limit)

  SHOAL_LANE Real operator()(Real seen) const {
    const Real zero = 0.0F;
    switch (kind) {
      case RuleKind::constant: return rate * seen;
      case RuleKind::closure: return select(seen > limit, rate * seen, zero);
      case RuleKind::ramp: return rate * seen * min(max((seen - limit) * slope, zero), Real(1.0F));
      case RuleKind::escapement: return rate * max(seen - limit, zero);
    }
    SHOAL_UNREACHABLE();
  }
};

/// Beverton and Holt's curve: the share of its production that a stock has at biomass B, which is
/// 4hB / (1 - h + (5h - 1) B) for a steepness h.
template <class Real>
struct ProductionShare {
  Real rise;
  Real offset;
  Real saturation;

  SHOAL_LANE explicit ProductionShare(double steepness)
      : rise(setting(4 * steepness)),
        offset(setting(1 - steepness)),
        saturation(setting(5 * steepness - 1)) {}

  SHOAL_LANE Real operator()(Real biomass) const {
    return rise * biomass / mul_add(saturation, biomass, offset);
  }
};

/// Fills the rows of rule `index`. `history` is scratch for the biomass path.
template <class Real, class Series, class Out>
SHOAL_LANE void run_rule(const Setup& setup, int index, Series production, Real mortality, Series errors,
                         Series history, Out rows) {
  const HarvestSettings& settings = setup.harvest;
  const HarvestRule& rule = setup.rules[index];
  const QuotaRule<Real> quota_for{rule.kind, setting(rule.rate), setting(rule.limit),
                                  Real(1.0F) / setting(rule.trigger - rule.limit)};
  const bool follows_biomass = rule.steepness < 1;
  const ProductionShare<Real> share_at(rule.steepness);
  const Real survival = Real(1.0F) - mortality;
  const Real max_take = setting(settings.max_take);
  const Real threshold = setting(settings.threshold);
  const int first = setup.null.years - settings.horizon;
  const Real start = setting(settings.start_biomass);
  Real biomass = start;
  Real caught = 0.0F;
  Real changes = 0.0F;
  Real closed = 0.0F;
  Real below = 0.0F;
  Real minimum = 1e30F;
  Real previous = 0.0F;
  for (int t = settings.start_year; t < setup.null.years; ++t) {
    history[t] = biomass;
    const int observed_year = t - settings.lag;
    const Real lagged = observed_year >= settings.start_year ? history[observed_year] : start;
    const Real quota = quota_for(lagged * errors[t]);
    const Real produced = follows_biomass ? production[t] * share_at(biomass) : production[t];
    const Real available = mul_add(survival, biomass, produced);
    const Real taken = min(quota, max_take * available);
    if (t >= first) {
      caught = caught + taken;
      if (t > first) changes = changes + abs(taken - previous);
      closed = closed + one_if<Real>(quota <= Real(0.0F));
      below = below + one_if<Real>(biomass < threshold);
      minimum = min(minimum, biomass);
    }
    previous = taken;
    biomass = available - taken;
    if (follows_biomass) biomass = max(biomass, setting(least_biomass));
  }
  const Real horizon = static_cast<float>(settings.horizon);
  rows[Rows::yield(index, Yield::mean_catch)] = caught / horizon;
  rows[Rows::yield(index, Yield::catch_change)] = changes / (horizon - Real(1.0F));
  rows[Rows::yield(index, Yield::years_closed)] = closed / horizon;
  rows[Rows::yield(index, Yield::minimum)] = minimum;
  rows[Rows::yield(index, Yield::collapsed)] = min(below, Real(1.0F));
  rows[Rows::yield(index, Yield::years_below)] = below / horizon;
}

template <class Real, class Series, class Out>
SHOAL_LANE void run_rules(const Setup& setup, const LaneAddress& address, Series production, Real mortality,
                          Series errors, Series history, Out rows) {
  draw_observation_errors<Real>(setup, address, errors);
  for (int index = 0; index < setup.rule_count; ++index) {
    run_rule(setup, index, production, mortality, errors, history, rows);
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
