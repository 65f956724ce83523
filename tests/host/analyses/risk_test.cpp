#include "shoal/risk.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

RiskSettings risk_settings(std::uint64_t replicates, double ceiling = 0.3) {
  RiskSettings settings;
  settings.null.replicates = replicates;
  settings.harvest.ceiling = ceiling;
  return settings;
}

TEST(Risk, RateZeroTakesNothingAndAConstantRateSettlesWhereTheoryHasIt) {
  RiskSettings settings = risk_settings(50);
  settings.null.fixed = {.beta = 0, .sigma = 0.001, .mortality = 0.4};
  settings.null.filter = {.cv = {0, infinity}, .beta = {-infinity, infinity}};
  settings.harvest = {
      .lag = 0, .observation_sd = 0, .rules = {{.kind = RuleKind::constant, .rate = {0, 0.25}}}};
  for (const std::string backend : {"cpu", "reference"}) {
    const std::vector<RuleOutcome> rules = risk(forage_fish(), settings, on_backend(backend)).rules;
    EXPECT_EQ(rules.at(0).mean_catch.mean, 0);
    EXPECT_EQ(rules.at(0).share_closed.mean, 1);
    EXPECT_NEAR(rules.at(1).mean_catch.mean, 0.25 * 0.4 / 0.65, 1e-4);
    EXPECT_NEAR(rules.at(1).mean_catch.difference, rules.at(1).mean_catch.mean, 1e-9);
  }
}

TEST(Risk, TheBestRuleHasTheMostCatchUnderTheCeiling) {
  const RiskResult result = risk(forage_fish(), risk_settings(2000));
  const RuleOutcome best = row_with(result.rules, &RuleOutcome::rule, result.best_rule.value_or("none"));
  EXPECT_LE(best.collapse_risk.mean, 0.3);
  EXPECT_TRUE(best.on_frontier);
  for (const RuleOutcome& rule : result.rules)
    EXPECT_TRUE(rule.collapse_risk.mean > 0.3 || rule.mean_catch.mean <= best.mean_catch.mean);
  EXPECT_LT(result.rules[1].collapse_risk.difference_error, result.rules[1].collapse_risk.error);
  EXPECT_FALSE(risk(forage_fish(), risk_settings(500, 0)).best_rule);
}

TEST(Risk, OneStockIsSimulatedFromItsOwnFit) {
  EXPECT_EQ(risk(forage_fish({.stocks = {"HERRNS"}}), risk_settings(100)).stock, "HERRNS");
}

TEST(Risk, ARuleThatLacksAParameterIsRefused) {
  RiskSettings settings;
  settings.harvest.rules = {{.kind = RuleKind::ramp, .rate = {0.2}, .limit = {0.5}}};
  EXPECT_THAT(error_of([&] { risk(forage_fish(), settings); }), HasSubstr("`trigger`"));
}

}  // namespace
}  // namespace shoal::test
