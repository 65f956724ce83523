// Harvest rules run forward on one production series (docs/history-and-risk.md).

/// What the manager sees in each year, as a multiple of the lagged biomass. Its mean is 1.
template <class Real, class Series>
SHOAL_LANE void draw_sight(const Plan& plan, const LaneAddress& address, Series sight) {
  const Real sd = setting(plan.harvest.observation_sd);
  const auto put = [&](int t, Real normal) SHOAL_LANE_LAMBDA {
    if (t < plan.null.years) sight[t] = power_of_2(sd * Real(log2_e) * neg_mul_add(sd, Real(0.5F), normal));
  };
  for (int t = 0; t < plan.null.years; t += 4) {
    const Words words =
        random_words(plan.null.seed, {address.replicate, address.slot, 0U}, Purpose::observation, t / 4);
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
  Real steepness;  ///< of the ramp

  SHOAL_LANE Real operator()(Real seen) const {
    const Real zero = 0.0F;
    switch (kind) {
      case RuleKind::constant: return rate * seen;
      case RuleKind::closure: return select(seen > limit, rate * seen, zero);
      case RuleKind::ramp: return rate * seen * min(max((seen - limit) * steepness, zero), Real(1.0F));
      case RuleKind::escapement: break;
    }
    return rate * max(seen - limit, zero);
  }
};

/// Fills the rows of rule `index`. `history` is scratch for the biomass path.
template <class Real, class Series, class Out>
SHOAL_LANE void run_rule(const Plan& plan, int index, Series production, Real mortality, Series sight,
                         Series history, Out rows) {
  const HarvestSettings& settings = plan.harvest;
  const HarvestRule& rule = plan.rules[index];
  const QuotaRule<Real> quota_for{rule.kind, setting(rule.rate), setting(rule.limit),
                                  Real(1.0F) / setting(rule.trigger - rule.limit)};
  const Real survival = Real(1.0F) - mortality;
  const Real max_take = setting(settings.max_take);
  const Real threshold = setting(settings.threshold);
  const int first = plan.null.years - settings.horizon;
  Real biomass = 1.0F;
  Real caught = 0.0F;
  Real changes = 0.0F;
  Real closed = 0.0F;
  Real below = 0.0F;
  Real minimum = 1e30F;
  Real previous = 0.0F;
  for (int t = 0; t < plan.null.years; ++t) {
    history[t] = biomass;
    const Real quota = quota_for(t >= settings.lag ? history[t - settings.lag] * sight[t] : sight[t]);
    const Real available = mul_add(survival, biomass, production[t]);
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
SHOAL_LANE void run_rules(const Plan& plan, const LaneAddress& address, Series production, Real mortality,
                          Series sight, Series history, Out rows) {
  draw_sight<Real>(plan, address, sight);
  for (int index = 0; index < plan.rule_count; ++index) {
    run_rule(plan, index, production, mortality, sight, history, rows);
  }
}
