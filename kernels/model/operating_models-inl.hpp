// The operating models on which harvest control rules are tried (docs/harvest-methods.md). Each holds one
// series under `together` rules, whose independent chains of arithmetic keep a processor's pipelines full.
// A model has:
//   biomass   the total biomass under each rule at the start of the year
//   advance   takes what it can of the intended catches, moves on a year, and returns the catches
#if defined(SHOAL_MODEL_OPERATING_MODELS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_MODEL_OPERATING_MODELS_INL
#undef SHOAL_MODEL_OPERATING_MODELS_INL
#else
#define SHOAL_MODEL_OPERATING_MODELS_INL
#endif

#include "kernels/model/elementary-inl.hpp"
#include "kernels/model/harvest_setup.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

/// Calls body(0), body(1) and so on, unrolled, so that arrays which it indexes stay in registers.
template <int count, class Body>
SHOAL_LANE void for_each_rule(Body body) {
  SHOAL_UNROLL(4)
  for (int rule = 0; rule < count; ++rule) body(rule);
}

/// The share of its unfished production or recruitment that a stock has at a share x of its unfished level.
template <class Real>
SHOAL_LANE Real beverton_holt(const SteepnessCoefficients& curve, Real x) {
  return Real(curve.rise) * x / mul_add(Real(curve.saturation), x, Real(curve.offset));
}

/// B[t+1] = (1 - M) B[t] + P[t] × beverton_holt(B[t]) - catch.
template <int rules>
class ProductionStock {
 public:
  static constexpr int together = rules;
  using ByRule = std::array<Real, together>;

  template <class Scratch>
  SHOAL_LANE ProductionStock(const HarvestSetup& setup, const SteepnessCoefficients& curve, Real mortality,
                             Scratch /*unused*/)
      : survival_(Real(1.0F) - mortality), curve_(curve), max_take_(setup.max_take) {
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA { biomass[rule] = setup.start_biomass; });
  }

  SHOAL_LANE ByRule advance(Real production, const ByRule& intended) {
    const bool follows_biomass = curve_.offset > 0;
    ByRule catches;
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      const Real produced = follows_biomass ? production * beverton_holt(curve_, biomass[rule]) : production;
      const Real available = mul_add(survival_, biomass[rule], produced);
      catches[rule] = min(intended[rule], Real(max_take_) * available);
      biomass[rule] = available - catches[rule];
      if (follows_biomass) biomass[rule] = max(biomass[rule], setting(least_biomass));
    });
    return catches;
  }

  ByRule biomass;

 private:
  Real survival_;
  SteepnessCoefficients curve_;
  float max_take_;
};

/// Biomass at age, with the catch taken at mid-year and Beverton-Holt recruitment. `Scratch` is a Series with
/// room for every age under every rule.
template <int rules, class Scratch>
class AgeStructuredStock {
 public:
  static constexpr int together = rules;
  using ByRule = std::array<Real, together>;

  SHOAL_LANE AgeStructuredStock(const HarvestSetup& setup, const SteepnessCoefficients& curve,
                                Real /*mortality*/, Scratch at_age)
      : setup_(setup), curve_(curve), at_age_(at_age) {
    for_each_rule<together>(
        [&](int rule) SHOAL_LANE_LAMBDA { biomass[rule] = spawning_[rule] = exploitable_[rule] = 0.0F; });
    for (int age = 0; age < setup.age_count; ++age) {
      const Real start = setup.start_biomass_at_age[age] + least_at_age;
      const Age own(setup.ages[age]);
      for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA { put<true>(age, own, rule, start); });
    }
  }

  SHOAL_LANE ByRule advance(Real deviation, const ByRule& intended) {
    ByRule catches;
    ByRule rate;
    ByRule recruits;
    const Real unfished_recruits = Real(setup_.unfished_recruits) * deviation;
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      catches[rule] = min(intended[rule], Real(setup_.max_take) * exploitable_[rule]);
      rate[rule] = catches[rule] / exploitable_[rule];
      const Real share = max(spawning_[rule] * Real(setup_.per_unfished_spawners), setting(least_biomass));
      recruits[rule] = unfished_recruits * beverton_holt(curve_, share);
    });
    grow_older(rate);
    const Age first(setup_.ages[0]);
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA { put<true>(0, first, rule, recruits[rule]); });
    return catches;
  }

  ByRule biomass;

 private:
  /// Added to every age each year, so that a stock that dies out never reaches subnormal floats, which are
  /// a hundred times slower on some processors. It also keeps the exploitable biomass above 0.
  static constexpr float least_at_age = 1e-30F;

  /// An age's coefficients in every lane. Broadcasting straight from the table takes no arithmetic unit.
  struct Age {
    Real growth, fished_growth, exploitable, maturity;

    SHOAL_LANE explicit Age(const AgeCoefficients& own)
        : growth(own.growth),
          fished_growth(own.fished_growth),
          exploitable(own.exploitable),
          maturity(own.maturity) {}
  };

  /// Stores the biomass of an age, and adds it to the sums.
  template <bool adds_spawners>
  SHOAL_LANE void put(int age, const Age& own, int rule, Real value) {
    at_age_[age * together + rule] = value;
    biomass[rule] = biomass[rule] + value;
    exploitable_[rule] = mul_add(own.exploitable, value, exploitable_[rule]);
    if constexpr (adds_spawners) spawning_[rule] = mul_add(own.maturity, value, spawning_[rule]);
  }

  /// Returns `added` plus what survives of an age, at next year's weight.
  [[nodiscard]] SHOAL_LANE Real survivors(int age, const Age& next, int rule, Real rate, Real added) const {
    return mul_add(at_age_[age * together + rule], neg_mul_add(next.fished_growth, rate, next.growth), added);
  }

  template <bool adds_spawners>
  SHOAL_LANE void fill_age(int age, const ByRule& rate) {
    const Age own(setup_.ages[age]);
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      put<adds_spawners>(age, own, rule, survivors(age - 1, own, rule, rate[rule], least_at_age));
    });
  }

  /// Moves the survivors up one age, from the oldest down, and starts the sums afresh. The spawning biomass
  /// of the fully mature ages is their total biomass, so it needs no sum of its own.
  SHOAL_LANE void grow_older(const ByRule& rate) {
    const int last = setup_.age_count - 1;
    const Age staying(setup_.ages[0]);
    const Age oldest(setup_.ages[last]);
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      const Real stays = survivors(last, staying, rule, rate[rule], least_at_age);
      biomass[rule] = at_age_[last * together + rule] = survivors(last - 1, oldest, rule, rate[rule], stays);
      exploitable_[rule] = oldest.exploitable * biomass[rule];
    });
    int age = last - 1;
    for (; age >= setup_.first_adult; --age) fill_age<false>(age, rate);
    for_each_rule<together>([&](int rule) SHOAL_LANE_LAMBDA {
      spawning_[rule] = mul_add(oldest.maturity - Real(1.0F), at_age_[last * together + rule], biomass[rule]);
    });
    for (; age >= 1; --age) fill_age<true>(age, rate);
  }

  ByRule spawning_;
  ByRule exploitable_;
  const HarvestSetup& setup_;
  SteepnessCoefficients curve_;
  Scratch at_age_;
};

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
