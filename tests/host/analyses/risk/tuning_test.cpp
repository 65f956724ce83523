#include "host/core/files.hpp"
#include "host/report/page.hpp"
#include "shoal/risk.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

/// The production model with M = 0.4 and no noise. At steepness 1, a rate u leaves B = M / (M + u).
RiskResult tuned_without_noise(const std::string& rules, Names more = {}) {
  more.insert(more.begin(), {"preset=production", "fixed.beta=0", "fixed.sigma=0.001", "fixed.mortality=0.4",
                             "filter.cv=[0,inf]", "filter.beta=[-inf,inf]", "years=100", "replicates=32",
                             "risk.pilot_replicates=16", "risk.observation_sd=0", "risk.lag=0",
                             "threshold=0.5", "risk.steepness=1", "risk.tune=true", "risk.rules=" + rules});
  return risk(forage_fish(), settings_with<RiskSettings>(more));
}

TunedRule tuned_of(const RiskResult& result) { return result.tuned.value_or(TunedRule()); }

TEST(Tuning, FindsTheRateThatHoldsTheStockAtTheThresholdUnderTheWorstSteepness) {
  const std::string constant = R"([{kind="constant", rate={from=0, to=1}}])";
  EXPECT_NEAR(tuned_of(tuned_without_noise(constant)).rate, 0.398, 0.002);
  // At h = 0.6, B = (0.96 / (M + u) - 0.4) / 2, which is 0.5 at u = 2/7.
  const RiskResult result = tuned_without_noise(constant, {"risk.steepness=[1, 0.6]"});
  EXPECT_NEAR(tuned_of(result).rate, 2.0 / 7 - 0.002, 0.002);
  EXPECT_EQ(tuned_of(result).steepness, 0.6);
  EXPECT_EQ(tuned_of(result).mean_catch.mean, result.by_steepness.at(1).rules.at(0).mean_catch.mean);
  EXPECT_EQ(result.recommended_rule, tuned_of(result).rule);
  EXPECT_THAT(tuned_of(result).at_range_end, IsEmpty());
}

TEST(Tuning, SearchesARangeInTonnesAndKeepsTheOrderOfTheRules) {
  const RiskResult result = tuned_without_noise(
      R"([{kind="fixed_catch", quota={from=0, to="500 t"}}, {kind="constant", rate=[0.1, 0.2]}])",
      {"risk.unfished_biomass=1000"});
  EXPECT_THAT(labels_of(result.rules, &RuleOutcome::rule),
              ElementsAre("fixed_catch 199 t", "constant 0.1", "constant 0.2"));
  EXPECT_EQ(result.recommended_rule, "fixed_catch 199 t");
  EXPECT_EQ(result.rules[1].mean_catch.difference, result.rules[1].mean_catch.mean);
}

TEST(Tuning, AListedRuleThatBeatsTheSearchIsRecommended) {
  const RiskResult result =
      tuned_without_noise(R"([{kind="constant", rate=0.3}, {kind="fixed_catch", quota={from=0, to=0.02}}])");
  EXPECT_EQ(tuned_of(result).rule, "fixed_catch 0.02");
  EXPECT_EQ(result.recommended_rule, "constant 0.3");
  EXPECT_THAT(conclusion_of(output_of(result)),
              HasSubstr("\"constant 0.3\" does better than any that was searched"));
}

TEST(Tuning, SaysWhenTheWinnerIsAtTheEndOfARangeOrThereIsNone) {
  const RiskResult at_end = tuned_without_noise(R"([{kind="constant", rate={from=0, to=0.2}}])");
  EXPECT_EQ(tuned_of(at_end).rate, 0.2);
  EXPECT_THAT(conclusion_of(output_of(at_end)), HasSubstr("Its rate lies at the end of the range"));
  const RiskResult none = tuned_without_noise(R"([{kind="constant", rate={from=0.6, to=1}}])");
  EXPECT_FALSE(none.tuned || none.recommended_rule);
  EXPECT_THAT(conclusion_of(output_of(none)), HasSubstr("Tuning found no rule"));
}

TEST(Tuning, NeverTriesARampWhoseTriggerIsUnderItsLimit) {
  const TunedRule tuned = tuned_of(
      tuned_without_noise(R"([{kind="ramp", rate=0.5, limit={from=0.1, to=5}, trigger={from=0, to=0.8}}])"));
  EXPECT_GT(tuned.trigger, tuned.limit);
  EXPECT_NEAR(tuned.mean_catch.mean, 0.2, 0.004);
  // Rounding to three digits would leave no valid ramp here.
  EXPECT_EQ(tuned_without_noise(
                R"([{kind="ramp", rate=0.2, limit={from=0.5, to=0.6}, trigger={from=0.4, to=0.5004}}])")
                .rules.at(0)
                .trigger,
            0.5004);
  EXPECT_THAT(
      error_of([] { tuned_without_noise(R"([{kind="ramp", rate=1, limit={from=1, to=2}, trigger=1}])"); }),
      HasSubstr("put `trigger` above `limit`"));
}

TEST(Tuning, ARangeAndTheFlagNeedEachOther) {
  EXPECT_THAT(error_of([] { tuned_without_noise(R"([{kind="constant", rate=0.1}])"); }),
              HasSubstr("--tune needs a range"));
  EXPECT_THAT(error_of([] {
                tuned_without_noise(R"([{kind="constant", rate={from=0, to=1}}])", {"risk.tune=false"});
              }),
              HasSubstr("a range needs --tune"));
  EXPECT_THAT(error_of([] { tuned_without_noise(R"([{kind="constant", rate={from=1, to=0}}])"); }),
              HasSubstr("`from` below `to`"));
  EXPECT_THAT(error_of([] { tuned_without_noise(R"([{kind="constant", rate={low=0, to=1}}])"); }),
              HasSubstr("from = A, to = B"));
}

TEST(Tuning, ReportsOnFreshDrawsAndSaysWhenThoseAreOverTheCeiling) {
  int warned = 0;
  for (int seed = 1; seed <= 60 && warned == 0; ++seed) {
    auto settings = settings_with<RiskSettings>(
        {"preset=production", "replicates=64", "risk.pilot_replicates=64", "years=64", "risk.steepness=1",
         "risk.ceiling=0.5", "risk.tune=true", R"(risk.rules=[{kind="constant", rate={from=0, to=1}}])"});
    settings.null.seed = seed;
    const RiskResult result = risk(forage_fish(), settings);
    const TunedRule tuned = tuned_of(result);
    settings.harvest.tune = false;
    settings.harvest.rules = {{.kind = RuleKind::constant, .rate = {tuned.rate}}};
    const RuleOutcome searched = risk(forage_fish(), settings).rules.at(0);
    EXPECT_LE(searched.collapse_risk.mean + searched.collapse_risk.error, 0.5);
    EXPECT_NE(searched.mean_catch.mean, tuned.mean_catch.mean);
    const bool is_over = tuned.collapse_risk.mean > 0.5 + tuned.collapse_risk.error;
    EXPECT_EQ(tuned.exceeds_ceiling, is_over);
    EXPECT_EQ(contains(conclusion_of(output_of(result)), "is over the ceiling by more than"), is_over);
    warned += is_over ? 1 : 0;
  }
  EXPECT_GT(warned, 0);
}

TEST(Tuning, ReachesTheCatchOfTheReferenceGridOnTheSardine) {
  SHOAL_NEEDS_SHARED();
  Config config("production");
  config.load(shared_path("reference/harvest/sardine.toml"));
  for (
      const char* assignment :
      {"replicates=20000", "risk.tune=true", "risk.measure=mean_year", "risk.ceiling=0.05",
       R"(risk.rules=[{kind="ramp", rate={from=0, to=1}, limit={from=0, to=0.6}, trigger={from=0.7, to=1.5}}])"})
    config.set(assignment);
  const TunedRule tuned = tuned_of(age_structured_risk(
      {read_life_table(shared_path("data/life-tables/sardine.csv"))}, settings_from<RiskSettings>(config)));
  const Json best = Json::parse(read_bytes(shared_path("reference/harvest/sardine-tuned.json")));
  EXPECT_GE(tuned.mean_catch.mean, 0.97 * number(best["mean_catch"]));
  EXPECT_LE(tuned.share_below.mean, 0.05);
}

}  // namespace
}  // namespace shoal::test
