// The management loop of a harvest trial: assessment, quota, catch and performance measures
// (docs/harvest-methods.md).
#if defined(SHOAL_MODEL_HARVEST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_HARVEST_INL
#undef SHOAL_MODEL_HARVEST_INL
#else
#define SHOAL_MODEL_HARVEST_INL
#endif

#include "kernels/model/noise-inl.hpp"
#include "kernels/model/operating_models-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Fills `errors` with `mean` × exp(sd × z - sd²/2), where z is AR(1) noise of variance 1.
template <class Series>
SHOAL_LANE void draw_lognormal_errors(const YearlyDraws& draws, Purpose purpose, int years, float mean,
                                      float sd, float phi, Series errors) {
  if (sd == 0) {
    for (int t = 0; t < years; ++t) errors[t] = mean;
    return;
  }
  const Real innovation_sd = ar1_innovation_sd(phi);
  Real z = 0.0F;
  for (int first = 0; first < years; first += block_years) {
    const BlockValues<Real> innovations = draws.normals(purpose, first);
    SHOAL_UNROLL(4)
    for (int i = 0; i < block_years; ++i) {
      const int t = first + i;
      z = t == 0 ? innovations.of_year[i] : mul_add(Real(phi), z, innovation_sd * innovations.of_year[i]);
      if (t < years)
        errors[t] = Real(mean) * power_of_2(Real(sd * log2_e) * neg_mul_add(Real(sd), Real(0.5F), z));
    }
  }
}

/// What every scenario meets on one series, year by year.
template <class Series>
struct TrialSeries {
  Real mortality;         ///< of the production model
  Series production;      ///< or the recruitment deviations
  Series observation;     ///< the estimate, as a multiple of the biomass that the assessment believes
  Series implementation;  ///< the catch that is intended, as a multiple of the quota

  SHOAL_LANE void draw_errors(const HarvestSetup& setup, Bits replicate) const {
    const YearlyDraws draws{setup.seed, {replicate, setup.slot, 0U}};
    draw_lognormal_errors(draws, Purpose::observation, setup.years, setup.observation_bias,
                          setup.observation_sd, setup.observation_phi, observation);
    draw_lognormal_errors(draws, Purpose::implementation, setup.years, 1, setup.catch_sd, 0, implementation);
  }
};

/// The assessment's belief follows the lagged log biomass, with inertia.
SHOAL_LANE Real believed_biomass(Real lagged, float inertia, Real& log2_belief) {
  const Real observed = log_base_2(max(lagged, setting(least_biomass)));
  log2_belief = mul_add(Real(inertia), log2_belief - observed, observed);
  return power_of_2(log2_belief);
}

SHOAL_LANE Real quota_before_limits(const RuleCoefficients& rule, Real estimate) {
  const Real zero = 0.0F;
  const Real share = min(max((estimate - Real(rule.ramp_start)) * Real(rule.slope), zero), Real(1.0F));
  return mul_add(Real(rule.rate) * max(estimate - Real(rule.reserve), zero), share, Real(rule.fixed));
}

/// `anchor` is last year's quota, or 0 if last year's estimate waives the limit on the change. It is updated.
SHOAL_LANE Real within_limits(const RuleCoefficients& rule, Real estimate, Real quota, Real& anchor) {
  const Real zero = 0.0F;
  const Mask is_above_limit = estimate > Real(rule.waiver_limit);
  quota = min(quota, mul_add(Real(rule.max_rate), estimate, Real(rule.cap_offset)));
  const Real steadied = min(max(quota, Real(rule.least_ratio) * anchor), Real(rule.most_ratio) * anchor);
  quota = min(select(is_above_limit && anchor > zero, steadied, quota), Real(rule.max_quota));
  quota = select(quota < Real(rule.min_quota), zero, quota);
  anchor = select(is_above_limit, quota, zero);
  return quota;
}

/// Gathers the performance measures of one scenario, a year at a time.
class Performance {
 public:
  SHOAL_LANE void start() {
    caught_ = changes_ = closed_ = below_ = biomass_ = closure_ = longest_closure_ = last_catch_ = 0.0F;
    minimum_ = 1e30F;
  }

  SHOAL_LANE void add_year(bool is_first, Real biomass, Mask is_below, Real quota, Real taken) {
    const Mask is_closed = quota <= Real(0.0F);
    caught_ = caught_ + taken;
    if (!is_first) changes_ = changes_ + abs(taken - last_catch_);
    last_catch_ = taken;
    closed_ = closed_ + one_if<Real>(is_closed);
    closure_ = select(is_closed, closure_ + Real(1.0F), Real(0.0F));
    longest_closure_ = max(longest_closure_, closure_);
    below_ = below_ + one_if<Real>(is_below);
    biomass_ = biomass_ + biomass;
    minimum_ = min(minimum_, biomass);
  }

  /// Indexed by Yield.
  [[nodiscard]] SHOAL_LANE std::array<Real, Yield::count> measures(int horizon) const {
    const Real years = static_cast<float>(horizon);
    std::array<Real, Yield::count> result;
    result[Yield::mean_catch] = caught_ / years;
    result[Yield::catch_change] = changes_ / (years - Real(1.0F));
    result[Yield::years_closed] = closed_ / years;
    result[Yield::minimum] = minimum_;
    result[Yield::collapsed] = min(below_, Real(1.0F));
    result[Yield::years_below] = below_ / years;
    result[Yield::mean_biomass] = biomass_ / years;
    result[Yield::longest_closure] = longest_closure_;
    return result;
  }

 private:
  Real caught_, changes_, last_catch_, closed_, closure_, longest_closure_, below_, biomass_, minimum_;
};

/// Runs `Stock::together` consecutive rules on one series, and fills their `performance`. `scratch` has room
/// for setup.scratch_size() values for each rule. In each year that is judged, counted from 0, it calls
/// note_year(rule, year, is_below).
template <class Stock, class Series, class Scratch, class NoteYear>
SHOAL_LANE void run_rules(const HarvestSetup& setup, int steepness, int first_rule,
                          const TrialSeries<Series>& series, Scratch scratch, Performance* performance,
                          NoteYear note_year) {
  constexpr int together = Stock::together;
  using ByRule = typename Stock::ByRule;
  const Scratch history = scratch;  // a ring buffer of the last lag + 1 years' biomass
  const int history_size = (setup.lag + 1) * together;
  for (int i = 0; i < history_size; ++i) history[i] = setup.start_biomass;
  Stock stock(setup, setup.steepness[steepness], series.mortality, scratch + history_size);

  std::array<RuleCoefficients, together> rules;
  ByRule log2_belief;
  ByRule anchor;
  bool has_limits = false;
  for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
    rules[rule] = setup.rules[first_rule + rule];
    has_limits = has_limits || rules[rule].has_limits;
    log2_belief[rule] = log_base_2(max(Real(setup.start_biomass), setting(least_biomass)));
    anchor[rule] = setup.start_biomass > rules[rule].waiver_limit ? setup.last_quota : 0.0F;
    performance[rule].start();
  });

  const bool has_inertia = setup.inertia > 0;
  const int first_judged = setup.years - setup.horizon;
  int newest = 0;
  for (int t = setup.start_year; t < setup.years; ++t) {
    const int oldest = newest + together == history_size ? 0 : newest + together;
    const ByRule biomass = stock.biomass;
    ByRule estimate;
    ByRule quota;
    ByRule intended;
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA { history[newest + rule] = biomass[rule]; });
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA { estimate[rule] = history[oldest + rule]; });
    if (has_inertia) {
      for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
        estimate[rule] = believed_biomass(estimate[rule], setup.inertia, log2_belief[rule]);
      });
    }
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      estimate[rule] = estimate[rule] * series.observation[t];
      quota[rule] = quota_before_limits(rules[rule], estimate[rule]);
    });
    if (has_limits) {
      for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
        quota[rule] = within_limits(rules[rule], estimate[rule], quota[rule], anchor[rule]);
      });
    }
    for_each_rule<together>(
        [&](int rule) SHOAL_LANE_LAMBDA { intended[rule] = quota[rule] * series.implementation[t]; });
    newest = oldest;
    const ByRule catches = stock.advance(series.production[t], intended);
    if (t < first_judged) continue;
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      const Mask is_below = biomass[rule] < Real(setup.threshold);
      performance[rule].add_year(t == first_judged, biomass[rule], is_below, quota[rule], catches[rule]);
      note_year(rule, t - first_judged, is_below);
    });
  }
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
