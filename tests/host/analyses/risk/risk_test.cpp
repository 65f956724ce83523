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

/// Settings with the smallest σ allowed, and with no observation error or lag.
RiskSettings without_noise(std::vector<double> rates, std::vector<double> steepness) {
  RiskSettings settings = risk_settings(20);
  settings.null.years = 1000;
  settings.null.fixed = {.beta = 0, .sigma = 0.001, .mortality = 0.4};
  settings.null.filter = {.cv = {0, infinity}, .beta = {-infinity, infinity}};
  settings.harvest = {.lag = 0,
                      .observation_sd = 0,
                      .rules = {{.kind = RuleKind::constant, .rate = std::move(rates)}},
                      .steepness = std::move(steepness)};
  return settings;
}

TEST(Risk, WithoutNoiseEachSteepnessSettlesAtTheClosedForm) {
  const double mortality = 0.4;
  for (const std::string backend : {"cpu", "reference"}) {
    const RiskResult result =
        risk(forage_fish(), without_noise({0, 0.1, 0.3, 0.5, 0.8}, {1, 0.7, 0.4, 0.25}), on_backend(backend));
    ASSERT_EQ(result.by_steepness.size(), 4);
    for (const auto& [h, best, rules] : result.by_steepness) {
      for (const RuleOutcome& rule : rules) {
        const double biomass =
            std::max((4 * h * mortality / (mortality + rule.rate) - 1 + h) / (5 * h - 1), 0.0);
        EXPECT_NEAR(rule.mean_catch.mean, rule.rate * biomass, 1e-4)
            << backend << " " << h << " " << rule.rule;
        EXPECT_NEAR(rule.mean_catch.difference, rule.mean_catch.mean, 1e-9);
      }
    }
  }
}

TEST(Risk, CatchHasAPeakOnlyWhenSteepnessIsUnderOne) {
  RiskSettings settings = risk_settings(2000);
  settings.harvest.rules = {{.kind = RuleKind::constant, .rate = {0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6}}};
  const auto rate_of_most_catch = [](const SteepnessOutcome& outcome) {
    return sorted_by(outcome.rules, [](const RuleOutcome& rule) { return rule.mean_catch.mean; }).back().rate;
  };
  const std::vector<double> peaks = column_of(risk(forage_fish(), settings).by_steepness, rate_of_most_catch);
  EXPECT_EQ(peaks.at(0), 0.6);
  EXPECT_LT(peaks.at(1), peaks[0]);
  EXPECT_LT(peaks.at(2), peaks[1]);
  EXPECT_GT(peaks[2], 0.05);
}

TEST(Risk, TheFirstSteepnessFillsTheRulesWhateverFollowsIt) {
  RiskSettings settings = risk_settings(300);
  const RiskResult all = risk(forage_fish(), settings);
  settings.harvest.steepness = {0.7};
  const RiskResult alone = risk(forage_fish(), settings);
  EXPECT_EQ(all_fields(all.rules), all_fields(all.by_steepness.at(0).rules));
  EXPECT_EQ(all_fields(alone.rules), all_fields(all.by_steepness.at(1).rules));
  EXPECT_EQ(alone.best_rule, all.by_steepness.at(1).best_rule);
}

TEST(Risk, TheRobustRuleHoldsUnderEverySteepness) {
  RiskSettings settings = without_noise({0, 0.1, 0.2, 0.5}, {1, 0.4});
  const RiskResult result = risk(forage_fish(), settings);
  EXPECT_EQ(result.best_rule, "constant 0.5");
  EXPECT_EQ(result.robust_rule, "constant 0.2");
  EXPECT_EQ(result.courses.at(1).rule, "constant 0.2");
  EXPECT_NEAR(result.courses.at(1).biomass.median.back(), 1.6 * 0.4 / 0.6 - 0.6, 1e-3);
  EXPECT_THAT(conclusion_of(output_of(result)),
              AllOf(HasSubstr("\"constant 0.2\" catches most in the worst case"),
                    HasSubstr("at 0.4 that is 100.0%")));
}

TEST(Risk, AProjectionStartsFromThePresentBiomassInTheStocksUnit) {
  // At a rate of 0.2 and M = 0.3, a steady 600 t is 0.6 of an unfished 1,000 t. The last year is lower.
  Stock stock{.name = "cod", .first_year = 1980, .biomass_kind = BiomassKind::total, .biomass_unit = "t"};
  for (int t = 0; t < 40; ++t) stock.biomass.push_back(600 + 0.1 * std::sin(t * t));
  stock.biomass.push_back(300);
  stock.exploitation.assign(41, 0.2);
  stock.exploitation.back() = missing;
  stock.catches = stock.fishing_mortality = std::vector<double>(41, missing);
  RiskSettings settings = without_noise({0.1}, {1});
  settings.null.fixed = {.mortality = 0.3};
  settings.harvest.projection = 5;
  for (const std::string backend : {"cpu", "reference"}) {
    const RiskResult result = risk(Dataset{.stocks = {stock}}, settings, on_backend(backend));
    EXPECT_NEAR(result.scale.value().unfished_biomass, 1000, 0.1);
    EXPECT_EQ(result.courses.at(0).first_year, 2020);
    // B[t+1] = 0.6 B[t] + 300, which tends to 750.
    std::vector<double> expected{300};
    while (expected.size() < 6) expected.push_back(0.6 * expected.back() + 300);
    EXPECT_THAT(result.courses[0].biomass.median, Pointwise(DoubleNear(0.5), expected));
    EXPECT_NEAR(result.rules[0].mean_catch_amount, 0.1 * mean(std::span(expected).subspan(1)), 0.05);
    EXPECT_NEAR(result.rules[0].minimum_biomass_amount, 480, 0.5);
    EXPECT_THAT(conclusion_of(output_of(result)), HasSubstr("In 2020 the biomass was 300 t, which is 30.0%"));
  }
  EXPECT_THAT(error_of([&] { risk(forage_fish({.stocks = {"HERRNS"}}), settings); }),
              HasSubstr("Give the series"));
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

TEST(Risk, TheCeilingAppliesToTheChosenDefinitionOfRisk) {
  RiskSettings settings = risk_settings(1000, 0.08);
  settings.harvest.steepness = {1};
  std::vector<double> catches;
  for (const RiskMeasure measure : {RiskMeasure::mean_year, RiskMeasure::worst_year}) {
    settings.harvest.measure = measure;
    const RiskResult result = risk(forage_fish(), settings);
    const RuleOutcome best =
        row_with(result.rules, &RuleOutcome::rule, result.recommended_rule.value_or("none"));
    EXPECT_LE(best.risk(measure), 0.08);
    EXPECT_LT(best.share_below.mean, best.worst_year_risk);
    EXPECT_LT(best.worst_year_risk, best.collapse_risk.mean);
    for (const RuleOutcome& rule : result.rules)
      EXPECT_TRUE(rule.risk(measure) > 0.08 || rule.mean_catch.mean <= best.mean_catch.mean);
    catches.push_back(best.mean_catch.mean);
  }
  EXPECT_GT(catches[0], catches[1]);
}

TEST(Risk, TheConclusionGivesTheClosuresTheCatchGivenUpAndTheNextQuota) {
  // At rates of 0.1 and 0.6, B settles at 0.8 and 0.4, with catches of 0.08 and 0.24.
  RiskSettings settings = without_noise({0.1, 0.6}, {1});
  settings.harvest.threshold = 0.5;
  settings.harvest.unfished_biomass = "2,000 t";
  settings.harvest.depletion = 0.3;
  const RiskResult result = risk(forage_fish(), settings);
  EXPECT_NEAR(result.catch_given_up, 2.0 / 3, 1e-4);
  EXPECT_THAT(conclusion_of(output_of(result)),
              AllOf(HasSubstr("\"constant 0.1\", never closes the fishery"), HasSubstr("gives up 66.7%"),
                    HasSubstr("480 t a year under \"constant 0.6\", at a risk of 100.0%"),
                    HasSubstr("next year's quota at 60")));
  settings.harvest.rules[0].max_change = {0.2};
  settings.harvest.last_quota = "0.1 kt";
  EXPECT_DOUBLE_EQ(risk(forage_fish(), settings).rules.at(0).next_quota_amount, 80);
  EXPECT_THAT(conclusion_of(output_of(risk(forage_fish(), risk_settings(500)))),
              ::testing::ContainsRegex(
                  "closes the fishery in [0-9.]+% to [0-9.]+% of years, and its longest closure averages"));
}

TEST(Risk, ARuleOverTheCeilingIsDescribedButNotRecommended) {
  const RiskResult result = risk(forage_fish(), risk_settings(500, 0.05));
  EXPECT_TRUE(result.added_risk_rule);
  EXPECT_FALSE(result.recommended_rule);
  EXPECT_THAT(conclusion_of(output_of(result)),
              AllOf(HasSubstr("That rule closes"), Not(HasSubstr("recommended"))));
}

TEST(Risk, ARateOfZeroThatWindsTheLastQuotaDownIsNotTheUnfishedRisk) {
  const RiskResult result =
      risk(forage_fish(),
           settings_with<RiskSettings>({"preset=production", "replicates=64", "risk.depletion=0.2",
                                        "risk.projection=5", "risk.last_quota=0.2",
                                        R"(risk.rules=[{kind="constant", rate=0, max_change=0.1}])"}));
  EXPECT_FALSE(present(result.by_steepness.at(0).unfished_risk()));
  EXPECT_THAT(
      conclusion_of(output_of(result)),
      AllOf(Not(HasSubstr("without fishing")), HasSubstr("its first years set this risk whatever the rule")));
}

TEST(Risk, TheThresholdMayBeAMass) {
  RiskSettings settings = risk_settings(64);
  settings.harvest.unfished_biomass = "2000 t";
  settings.harvest.threshold_biomass = "0.8 kt";
  const RiskResult by_mass = risk(forage_fish(), settings);
  settings.harvest.threshold_biomass.reset();
  settings.harvest.threshold = 0.4;
  EXPECT_EQ(all_fields(by_mass.rules), all_fields(risk(forage_fish(), settings).rules));
  EXPECT_THAT(output_of(by_mass).text(), HasSubstr("below 0.4 of"));
}

TEST(Risk, ATonnageIsAShareOfTheUnfishedBiomassInAnyUnit) {
  const auto rules_with = [](const std::string& limit,
                             const Names& more = {"risk.unfished_biomass='1.5 million t'"}) {
    Names all{"preset=production", "replicates=64",
              R"(risk.rules=[{kind="escapement", rate=0.3, limit=)" + limit + "}]"};
    all.insert(all.end(), more.begin(), more.end());
    return risk(forage_fish(), settings_with<RiskSettings>(all)).rules.at(0);
  };
  const double expected = rules_with("0.1").mean_catch_amount;
  for (const char* limit : {"'150000 t'", "'150,000 tonnes'", "'150 000t'", "'150 kt'", "'1.5e8 kg'"})
    EXPECT_EQ(rules_with(limit).mean_catch_amount, expected) << limit;
  EXPECT_EQ(rules_with("'150 kt'").rule, "escapement 0.3, limit 150000 t");
  for (const char* limit : {"150000", "'0.15 Mt'", "'1,5 kt'", "'9 cm'"})
    EXPECT_THAT(error_of([&] { rules_with(limit); }), HasSubstr("\"150000 t\"")) << limit;
  EXPECT_THAT(error_of([&] { rules_with("[0.2, '9 t']"); }), HasSubstr("every value of `limit` a unit"));
  EXPECT_THAT(error_of([&] { rules_with("'9 t'", {}); }), HasSubstr("--unfished-biomass"));
}

TEST(Risk, ATonnageIsConvertedToTheUnitOfTheSeries) {
  Dataset data = read_stocks({example("series")}, {.stocks = {"*01"}});
  RiskSettings settings = risk_settings(16);
  settings.harvest.rules = {{.kind = RuleKind::fixed_catch, .quota = {5000}, .in_tonnes = {"quota"}}};
  EXPECT_THAT(risk(data, settings).warnings, Contains(HasSubstr("taken to be in tonnes")));
  data.stocks[0].biomass_unit = "kt";
  EXPECT_DOUBLE_EQ(risk(data, settings).rules.at(0).next_quota_amount, 5);
  data.stocks[0].biomass_unit = "eggs";
  EXPECT_THAT(error_of([&] { risk(data, settings); }), HasSubstr("is in \"eggs\""));
}

TEST(Risk, TooLongAProjectionIsToldToBeShorter) {
  EXPECT_THAT(error_of([] {
                risk(forage_fish(), settings_with<RiskSettings>(
                                        {"preset=production", "risk.projection=200", "risk.depletion=1"}));
              }),
              HasSubstr("at most 199. Shorten it"));
}

TEST(Risk, ARuleThatLacksAParameterIsRefused) {
  RiskSettings settings;
  settings.harvest.rules = {{.kind = RuleKind::ramp, .rate = {0.2}, .limit = {0.5}}};
  EXPECT_THAT(error_of([&] { risk(forage_fish(), settings); }), HasSubstr("`trigger`"));
}

}  // namespace
}  // namespace shoal::test
