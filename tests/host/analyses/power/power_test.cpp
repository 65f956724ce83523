#include "shoal/power.hpp"

#include "host/analyses/power/rates.hpp"
#include "host/stats/inference.hpp"
#include "shoal/calibrate.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

constexpr StockTraits plain_traits{
    .variability = {.growth_sigma = 0.2, .production_sigma = 0, .mortality = 0.4}, .kappa = 0.3, .rate = 0.2};

StockSeries series_of(World world, StockTraits traits, const std::vector<float>& noise) {
  traits.length = static_cast<int>(noise.size());
  return run_world(world, {&traits, 1}, noise).front();
}

StockSeries noiseless_series(Nature nature, Fishing fishing, const StockTraits& traits = plain_traits) {
  return series_of({nature, fishing}, traits, std::vector<float>(400, 0.0F));
}

TEST(Worlds, WithoutNoiseEachSettlesWhereItsEquationSays) {
  for (const Fishing fishing : {Fishing::constant, Fishing::sticky}) {
    EXPECT_NEAR(noiseless_series(Nature::production, fishing).biomass.back(), 0.4 / (0.4 + 0.2), 1e-9);
    EXPECT_NEAR(noiseless_series(Nature::gompertz, fishing).biomass.back(), std::pow(1.2, -1 / 0.3), 1e-9);
    EXPECT_NEAR(noiseless_series(Nature::gompertz, fishing).rates.back(), 0.2, 1e-9);
  }
  EXPECT_NEAR(noiseless_series(Nature::production, Fishing::none).biomass.back(), 1, 1e-12);
  EXPECT_DOUBLE_EQ(series_of({Nature::walk, Fishing::none}, plain_traits, {1, 2, 0}).biomass.back(),
                   std::exp(0.6));
}

TEST(Worlds, StickyCatchesLagTheStockAndNoCatchEmptiesIt) {
  const StockSeries sticky = noiseless_series(Nature::production, Fishing::sticky);
  const auto catch_in = [&](int year) { return sticky.rates[year] * sticky.biomass[year]; };
  EXPECT_NEAR(catch_in(2), 0.2, 1e-12);
  EXPECT_NEAR(catch_in(3), 0.85 * 0.2 + 0.15 * 0.2 * 0.8, 1e-12);

  StockTraits greedy = plain_traits;
  greedy.rate = 1;
  EXPECT_DOUBLE_EQ(noiseless_series(Nature::production, Fishing::constant, greedy).rates[0], 0.7);
  EXPECT_DOUBLE_EQ(series_of({Nature::gompertz, Fishing::constant}, greedy, {-5}).rates[0],
                   0.8 * std::exp(-1));
}

TEST(Power, TheCriticalZAndTheWorstCaseComeFromTheMostExtremeUnfishedWorld) {
  // World w has z = -w - i/100 for i from 0 to 100, so the last unfished one, number 4, is the worst.
  WorldValues values;
  for (std::size_t world = 0; world < values.size(); ++world) {
    for (int i = 0; i <= 100; ++i)
      values[world][0].push_back({.z = -static_cast<double>(world) - i / 100.0, .p = (i + 1) / 101.0});
  }
  const StatisticPower low = statistic_power(values, 0, {.z = -4.905, .extreme = Tail::low}, 0.055);
  EXPECT_NEAR(low.critical_z, -4.945, 1e-9);
  EXPECT_DOUBLE_EQ(low.worst_case_p, monte_carlo_p(10, 101));
  EXPECT_DOUBLE_EQ(low.worlds[0].rejection_rate, 5 / 101.0);
  EXPECT_THAT(column_of(low.worlds, &WorldPower::calibrated_rate),
              values_are({0, 0, 0, 0, 6 / 101.0, 1, 1, 1, 1, 1, 1}));

  const StatisticPower high = statistic_power(values, 0, {.z = -0.095, .extreme = Tail::high}, 0.055);
  EXPECT_NEAR(high.critical_z, -0.055, 1e-9);
  EXPECT_DOUBLE_EQ(high.worst_case_p, monte_carlo_p(10, 101));
}

TEST(Power, ItsOwnWorldIsCalibratesAndTheOthersAreTheSameUnderAnyNull) {
  const Names common{"studies=20", "replicates=19"};
  auto settings = settings_with<PowerSettings>(common);
  const std::vector<WorldPower> worlds = power(example_series(), settings).statistics[0].worlds;
  const CalibrateResult own = calibrate(example_series(), settings_with<CalibrateSettings>(common));
  EXPECT_EQ(worlds[0].rejection_rate, own.statistics[0].false_positive_rate);
  double z_sum = 0;
  for (const StudyTest& test : own.study_tests) z_sum += test.statistic == "median_minimum" ? test.z : 0;
  EXPECT_NEAR(worlds[0].z_mean, z_sum / 20, 1e-12);

  settings.null.noise = Noise::ar1;
  const std::vector<WorldPower> others = power(example_series(), settings).statistics[0].worlds;
  EXPECT_NE(others[0].mean, worlds[0].mean);
  for (std::size_t world = 1; world < worlds.size(); ++world)
    EXPECT_EQ(others[world].mean, worlds[world].mean);
}

TEST(Power, WorksOnTheEmbeddedTableUnderEveryPresetAndSaysWhatElseItNeeds) {
  for (const std::string preset : names_of(Preset())) {
    const PowerResult result =
        power(forage_fish(), settings_with<PowerSettings>({"studies=2", "replicates=9", "preset=" + preset}));
    EXPECT_EQ(result.failed_studies, 0);
    EXPECT_THAT(
        conclusion_of(output_of(result)),
        AllOf(HasSubstr("does not show"), HasSubstr("Too few studies"), HasSubstr("Too few replicates")));
  }
  const auto error = [](const TestData& data, const Names& assignments) {
    return error_of([&] { power(data, settings_with<PowerSettings>(assignments)); });
  };
  EXPECT_THAT(error(fit(example_series()).table, {}), HasSubstr("both population models"));
  EXPECT_THAT(error(forage_fish(), {"power.years=50"}), HasSubstr("power.years is 50"));
  EXPECT_THAT(error(forage_fish(), {"studies=1e5"}), HasSubstr("--studies 90909 or fewer"));
  EXPECT_THAT(error(forage_fish(), {"studies=1", "fixed.length=28"}),
              HasSubstr("no study of the unfished world"));
}

constexpr int reference_studies = 300;

/// The pooled standard error of the difference between a share of `studies` and the reference's share.
double gap_error(double share, double expected, int studies) {
  const double pooled = (share * studies + expected * reference_studies) / (studies + reference_studies);
  return std::hypot(binomial_standard_error(pooled, studies),
                    binomial_standard_error(pooled, reference_studies));
}

class ForagePower : public ::testing::TestWithParam<std::string> {};

TEST_P(ForagePower, MatchesTheReferenceWithinFourStandardErrors) {
  SHOAL_NEEDS_SHARED();
  // A study under `matched` takes several times as long.
  const int studies = GetParam() == "paper" ? reference_studies : 50;
  const PowerResult result =
      power(read_stocks({forage()}), settings_with<PowerSettings>({fmt::format("studies={}", studies),
                                                                   "replicates=99", "preset=" + GetParam()}));
  std::map<std::string, Json> worlds;
  const auto name = [](const Json& row) { return text(row["nature"]) + " " + text(row["fishing"]); };
  for (const Json& world : json_of(result.headline_worlds())) worlds[name(world)] = world;
  int compared = 0;
  for (const Json& expected : csv_rows(shared_path("reference/nulls/power.csv"))) {
    if (expected["preset"] != GetParam()) continue;
    SCOPED_TRACE(name(expected));
    ++compared;
    const Json& got = worlds.at(name(expected));
    for (const auto& [centre, spread] :
         {std::pair("median_minimum", "median_minimum_sd"), {"z_mean", "z_sd"}}) {
      const double error = std::hypot(number(got[spread]) / std::sqrt(studies),
                                      number(expected[spread]) / std::sqrt(reference_studies));
      EXPECT_NEAR(number(got[centre]), number(expected[centre]), 4 * error) << centre;
      EXPECT_NEAR(number(got[spread]), number(expected[spread]), 4 * error / std::sqrt(2)) << spread;
    }
    for (const char* rate : {"rejection_rate", "calibrated_rate"}) {
      if (expected[rate].is_null()) continue;
      const double wanted = number(expected[rate]);
      EXPECT_NEAR(number(got[rate]), wanted, 4 * gap_error(number(got[rate]), wanted, studies)) << rate;
    }
  }
  EXPECT_GE(compared, 10);
}

INSTANTIATE_TEST_SUITE_P(, ForagePower, ::testing::Values("paper", "matched"));

}  // namespace
}  // namespace shoal::test
