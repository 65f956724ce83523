#include "shoal/life_history.hpp"

#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

// Table 1 of Free et al. (2015).
TEST(LifeHistory, GivesTheGraylingTableAndInsistsOnUnits) {
  LifeHistorySettings settings{.max_age = 17,
                               .growth = 0.3206,
                               .max_length = "30.7cm",
                               .estimator_unit = EstimatorUnit::mm,
                               .gsi = 0.168,
                               .total_mortality = 0.42,
                               .biomass = "1214.4t",
                               .catch_rate = "15kg",
                               .effort_per_fisher = 100,
                               .households = 1511.1111};
  const std::vector<YieldEstimate> rows = life_history(settings).estimates;
  for (const auto& [index, msy, nights, share] :
       {std::tuple(0, 330869, 22058, 0.146), {1, 255285, 17019, 0.113}, {2, 279557, 18637, 0.123}}) {
    EXPECT_THAT(rows.at(index).msy_kg, within(5e-4, msy));
    EXPECT_THAT(rows.at(index).effort, within(5e-4, nights));
    EXPECT_NEAR(rows.at(index).share_of_households, share, 5e-4);
  }

  settings.estimator_unit = EstimatorUnit::cm;
  const LifeHistoryResult in_cm = life_history(settings);
  EXPECT_NEAR(in_cm.estimates.at(1).natural_mortality, 0.5798078, 1e-6);
  EXPECT_THAT(in_cm.warnings, Contains(HasSubstr("above the total mortality")));
  settings.estimator_unit.reset();
  EXPECT_THAT(error_of([&] { life_history(settings); }), HasSubstr("life.estimator_unit"));
  settings.max_length = "307";
  EXPECT_THAT(error_of([&] { life_history(settings); }), HasSubstr("307mm"));
}

TEST(LifeHistory, TheCatchCurveRecoversAKnownMortality) {
  const auto surviving = [](double length) { return std::pow(1 - length / 307, 0.42 / 0.3206); };
  std::vector<double> lowers;
  std::vector<double> uppers;
  std::vector<double> counts;
  for (int lower = 100; lower < 300; lower += 5) {
    lowers.push_back(lower);
    uppers.push_back(lower + 5);
    counts.push_back(1e4 * (surviving(lower) - surviving(lower + 5)));
  }
  const Table table{.columns = {{"lower", lowers}, {"upper", uppers}, {"count", counts}}};
  LifeHistorySettings settings{.growth = 0.3206, .max_length = "307mm"};
  EXPECT_THAT(error_of([&] { read_lengths(table, settings); }), HasSubstr("has no unit"));
  settings.length_unit = LengthUnit::mm;
  EXPECT_NEAR(catch_curve(read_lengths(table, settings), settings).total_mortality, 0.42, 0.002);
}

TEST(LifeHistory, WithBalancedSitesTheTrendIsTheLeastSquaresSlope) {
  const Json rows = csv_rows(example("samples"));
  const TrendTest tested =
      trend(read_trend_samples(example("samples"), {.responses = {"catch_rate"}})).trends.at(0);
  EXPECT_NEAR(tested.slope, least_squares(numbers(rows, "year"), numbers(rows, "catch_rate")).slope, 1e-9);
  EXPECT_LT(tested.p, 0.01);
}

TEST(LifeHistory, TheCatchCurveMatchesTheReference) {
  SHOAL_NEEDS_SHARED();
  LifeHistorySettings settings{.growth = 0.3206, .max_length = "307mm", .limb_start = "100mm"};
  const Lengths lengths =
      read_lengths(shared_path("reference/data-poor/catch_curve_synthetic.csv"), settings);
  EXPECT_NEAR(catch_curve(lengths, settings).total_mortality, 0.479821, 1e-6);
  settings.per_time = false;
  EXPECT_NEAR(catch_curve(lengths, settings).total_mortality, 0.104285, 1e-6);
}

TEST(LifeHistory, TheTrendMatchesLme4) {
  SHOAL_NEEDS_SHARED();
  const TrendTest tested =
      trend(read_trend_samples(shared_path("reference/data-poor/trend_synthetic.csv"))).trends.at(0);
  EXPECT_NEAR(tested.intercept, 5.647149, 1e-4);
  EXPECT_NEAR(tested.slope, -0.230169, 1e-4);
  EXPECT_NEAR(tested.slope_se, 0.087113, 1e-4);
  EXPECT_NEAR(tested.site_sd, 0.366550, 1e-4);
  EXPECT_NEAR(tested.residual_sd, 0.964165, 1e-4);
  EXPECT_NEAR(tested.log_likelihood, -80.106270, 1e-4);
  EXPECT_NEAR(tested.likelihood_ratio, 6.526562, 1e-4);
  EXPECT_NEAR(tested.p, 0.010628, 1e-4);
}

}  // namespace
}  // namespace shoal::test
