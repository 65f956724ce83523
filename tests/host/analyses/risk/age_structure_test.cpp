#include "shoal/risk.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

/// Weights in kg and numbers in thousands, so that their product is in tonnes: 3,000 t in all.
AgeData three_ages() {
  return {.life_table = {.ages = {{1, 1, 0, 1, 0.6, 1000}, {2, 2, 0.5, 2, 0.5, 0}, {3, 4, 1, 1.5, 0.4, 500}},
                         .tonnes_per_unit = 1}};
}

/// With the smallest σ allowed, and no error or lag in the assessment.
RiskSettings noiseless(Names more) {
  more.insert(more.begin(), {"preset=production", "noise=ar1", "fixed.sigma=0.001", "fixed.phi=0",
                             "replicates=32", "risk.observation_sd=0", "risk.lag=0"});
  return settings_with<RiskSettings>(more);
}

/// The total, spawning and exploitable biomass of one recruit's life at a harvest rate u.
std::array<double, 3> per_recruit(double u) {
  std::array<double, 3> sums{};
  double survivors = 1;
  for (const LifeTableRow& row : three_ages().life_table.ages) {
    const double selectivity = row.selectivity / 2;
    const double survival = std::exp(-row.mortality) * (1 - selectivity * u);
    const double biomass = row.weight * survivors / (row.age == 3 ? 1 - survival : 1);
    sums = {sums[0] + biomass, sums[1] + row.maturity * biomass,
            sums[2] + selectivity * std::exp(-row.mortality / 2) * biomass};
    survivors *= survival;
  }
  return sums;
}

TEST(AgeStructure, WithoutNoiseTheCatchSettlesAtThePerRecruitFormula) {
  for (const double u : {0.0, 0.15, 0.4}) {
    const auto [biomass, spawners, exploitable] = per_recruit(u);
    RiskSettings settings = noiseless({"years=400", "risk.steepness=[1, 0.6]"});
    settings.harvest.rules = {{.kind = RuleKind::constant, .rate = {u * exploitable / biomass}}};
    for (const std::string backend : {"cpu", "reference"}) {
      for (const auto& [h, best, rules] :
           age_structured_risk(three_ages(), settings, on_backend(backend)).by_steepness) {
        const double ratio = spawners / per_recruit(0)[1];
        const double recruits = (4 * h * ratio - 1 + h) / ((5 * h - 1) * ratio) / per_recruit(0)[0];
        EXPECT_NEAR(rules[0].mean_catch.mean, recruits * u * exploitable, 2e-5)
            << backend << " " << h << " " << u;
        EXPECT_NEAR(rules[0].mean_biomass.mean, recruits * biomass, 2e-4) << backend << " " << h << " " << u;
      }
    }
  }
}

TEST(AgeStructure, AgreesWithTheNumPyReferenceOnThreeForageFish) {
  SHOAL_NEEDS_SHARED();
  constexpr double series = 20000;
  for (const std::string fish : {"sardine", "anchovy", "menhaden"}) {
    Config config("production");
    config.load(shared_path("reference/harvest/" + fish + ".toml"));
    config.set("replicates=20000");
    const RiskResult result =
        age_structured_risk({read_life_table(shared_path("data/life-tables/" + fish + ".csv"))},
                            settings_from<RiskSettings>(config));
    const Json expected = csv_rows(shared_path("reference/harvest/" + fish + ".csv"));
    ASSERT_EQ(expected.size(), result.by_steepness.size() * result.rules.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const Record ours =
          Field(result.by_steepness[i / result.rules.size()].rules[i % result.rules.size()]).value().record();
      for (const std::string measure :
           {"mean_catch", "catch_variation", "share_closed", "longest_closure", "mean_biomass",
            "minimum_biomass", "collapse_risk", "share_below", "worst_year_risk"}) {
        const double value = number(expected[i][measure]);
        const double sd = measure == "worst_year_risk" ? std::sqrt(value * (1 - value))
                                                       : number(expected[i][measure + "_sd"]);
        EXPECT_NEAR(ours[measure].number(), value,
                    4.5 * std::hypot(sd / std::sqrt(series), ours[measure + "_error"].number()))
            << fish << " " << i << " " << measure;
      }
    }
  }
}

TEST(AgeStructure, AProjectionStartsFromTheNumbersAtAge) {
  const RiskSettings settings =
      noiseless({"risk.projection=2", "risk.steepness=1", "risk.unfished_biomass='10 kt'",
                 R"(risk.rules=[{kind="fixed_catch", quota="300 t"}])"});
  const double exploitable = 0.5 * 1000 * std::exp(-0.3) + 0.75 * 2000 * std::exp(-0.2);
  const double u = 300 / exploitable;
  const double next = 10000 / per_recruit(0)[0] + 2 * 1000 * std::exp(-0.6) * (1 - 0.5 * u) +
                      4 * 500 * std::exp(-0.4) * (1 - 0.75 * u);
  for (const std::string backend : {"cpu", "reference"}) {
    const RiskResult result = age_structured_risk(three_ages(), settings, on_backend(backend));
    EXPECT_DOUBLE_EQ(result.depletion, 0.3);
    EXPECT_NEAR(result.courses.at(0).biomass.median.at(0), 3000, 1e-6);
    EXPECT_NEAR(result.rules.at(0).minimum_biomass_amount, next, 0.5);
    EXPECT_DOUBLE_EQ(result.rules[0].next_quota_amount, 300);
    EXPECT_EQ(result.rules[0].rule, "fixed_catch 300 t");
  }
}

TEST(AgeStructure, AProjectionFromADepletionHasTheUnfishedAgeComposition) {
  AgeData data = three_ages();
  const RiskSettings settings = noiseless({"risk.projection=2", "risk.steepness=1", "risk.depletion=0.4"});
  EXPECT_DOUBLE_EQ(age_structured_risk(data, settings).unfished_biomass(), 7500);
  for (LifeTableRow& row : data.life_table.ages) row.numbers = missing;
  const RiskResult result = age_structured_risk(data, settings);
  EXPECT_FALSE(result.scale);
  // Full recruitment joins 40% of every older age.
  EXPECT_NEAR(result.rules.at(0).minimum_biomass.mean, 0.4 + 0.6 / per_recruit(0)[0], 1e-4);
}

TEST(AgeStructure, WhatIsMissingIsAskedFor) {
  const auto refusal_of = [](const AgeData& data, const RiskSettings& settings) {
    return error_of([&] { age_structured_risk(data, settings); });
  };
  EXPECT_THAT(refusal_of(three_ages(), {}), AllOf(HasSubstr("--recruitment"), HasSubstr("fixed.sigma")));
  EXPECT_THAT(refusal_of(three_ages(), noiseless({"risk.projection=5"})),
              HasSubstr("--depletion SHARE or --unfished-biomass"));
  AgeData unitless = three_ages();
  unitless.life_table.tonnes_per_unit = missing;
  EXPECT_THAT(refusal_of(unitless, noiseless({"risk.projection=5", "risk.unfished_biomass=1e4"})),
              HasSubstr("weight (g)"));
  EXPECT_THAT(refusal_of(three_ages(), noiseless({"risk.unfished_biomass='10 t'"})),
              HasSubstr("Check the units"));
  EXPECT_THAT(refusal_of(three_ages(), noiseless({"fixed.beta=1"})),
              HasSubstr("fixed.beta = 1 does not go with"));
  EXPECT_THAT(age_structured_risk(three_ages(), noiseless({"risk.unfished_biomass='10000 kt'"})).warnings,
              Contains(HasSubstr("check the units")));
  EXPECT_THAT(refusal_of({}, noiseless({"risk.mortality=0.4"})), HasSubstr("risk.growth"));
  EXPECT_THAT(error_of([] { risk(example_series(), noiseless({"risk.mortality=0.4"})); }),
              HasSubstr("takes no series"));
}

TEST(AgeStructure, ALifeTableIsBuiltFromFourValues) {
  const RiskResult result = risk(forage_fish(), noiseless({"risk.mortality=0.8", "risk.growth=0.5",
                                                           "risk.maturity_age=2.25", "risk.capture_age=2"}));
  EXPECT_FALSE(result.embedded_input);
  ASSERT_EQ(result.life_table.size(), 7);
  EXPECT_THAT(column_of(result.life_table, &LifeTableRow::maturity), ElementsAre(0, 0.75, 1, 1, 1, 1, 1));
  EXPECT_THAT(column_of(result.life_table, &LifeTableRow::selectivity), ElementsAre(0, 1, 1, 1, 1, 1, 1));
  EXPECT_NEAR(result.life_table[1].weight, 0.252580, 1e-6);  // (1 - exp(-1))³
}

TEST(AgeStructure, ASeriesOfRecruitmentGivesWhatTheFixedSettingsDoNot) {
  AgeData data = three_ages();
  // The logarithms are 0, 0, 0, 1, 1, 1 and so on. Of their 35 successive pairs, 24 agree in sign.
  for (int t = 0; t < 36; ++t) data.recruitment.recruits.push_back(std::exp(t / 3 % 2));
  RiskSettings settings = noiseless({});
  settings.null.fixed = {};
  const RecruitmentVariability fitted =
      age_structured_risk(data, settings).recruitment.value_or(RecruitmentVariability());
  EXPECT_NEAR(fitted.sigma, 0.5 * std::sqrt(36.0 / 35), 1e-12);
  EXPECT_NEAR(fitted.phi, (24.0 - 11 + 1) / 33, 1e-12);
  settings.null.fixed.sigma = 0.2;
  EXPECT_EQ(all_fields(age_structured_risk(data, settings).recruitment),
            all_fields(RecruitmentVariability{.sigma = 0.2, .phi = fitted.phi, .fitted_years = 36}));
}

TEST(AgeStructure, AutocorrelatedRecruitmentIsNotFittedAsWhiteNoise) {
  // The example was made with an autocorrelation of 0.5, whose spectrum has an exponent of about 0.8.
  AgeData data = three_ages();
  data.recruitment = read_recruitment(example("recruitment"));
  const RiskResult result =
      age_structured_risk(data, settings_with<RiskSettings>({"preset=production", "replicates=8"}));
  EXPECT_NEAR(result.recruitment.value_or(RecruitmentVariability()).beta, 0.8, 0.5);
  EXPECT_THAT(output_of(result).text(), HasSubstr("Log recruitment has an SD of"));
}

TEST(AgeStructure, NoFilterAppliesToRecruitment) {
  const RiskResult result =
      age_structured_risk(three_ages(), noiseless({"fixed.sigma=3", "filter.cv=[0.5,0.6]"}));
  EXPECT_EQ(result.attempts_per_series, 1);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("filter.cv has no effect on an age-structured stock")));
}

}  // namespace
}  // namespace shoal::test
