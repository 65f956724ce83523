#include "shoal/calibrate.hpp"

#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/studies.hpp"
#include "host/stats/inference.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Calibrate, IsExactWhenTheNullIsKnownAndNotFitted) {
  const auto settings = settings_with<CalibrateSettings>(
      {"studies=400", "replicates=99", "fixed.beta=0.5", "fixed.sigma=0.1", "fixed.length=30", "years=64"});
  const CalibratedStatistic minimum =
      calibrate(example_series(), settings).statistics[statistic::median_minimum];
  EXPECT_NEAR(minimum.false_positive_rate, 0.05, 3 * binomial_standard_error(0.05, 400));
  EXPECT_LT(minimum.false_positive_low, minimum.false_positive_rate);
}

TEST(Calibrate, AgreesWithTheMethodPageOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  const CalibrateResult result =
      calibrate(read_stocks({forage()}), settings_with<CalibrateSettings>({"studies=500", "replicates=199"}));
  for (const auto& [index, rate] :
       {std::pair(statistic::median_minimum, 0.32), {statistic::share_collapsed, 0.22}}) {
    EXPECT_NEAR(result.statistics[index].false_positive_rate, rate,
                3 * std::hypot(binomial_standard_error(rate, 500), binomial_standard_error(rate, 1000)));
    EXPECT_LT(result.statistics[index].calibrated_p, 0.015);
  }
}

TEST(Calibrate, TheMatchedNullHoldsItsSizeOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  const CalibrateResult result =
      calibrate(read_stocks({forage()}),
                settings_with<CalibrateSettings>({"preset=matched", "studies=1000", "replicates=39"}));
  EXPECT_EQ(result.studies, 1000);
  for (const int index : {statistic::median_minimum, statistic::share_collapsed})
    EXPECT_LE(result.statistics[index].false_positive_rate, 0.06);
}

TEST(CalibratedRun, GivesWhatCalibrateGivesAndLeavesTheNominalNumbersAlone) {
  const Names common{"studies=40", "replicates=59", "study_replicates=59"};
  auto settings = settings_with<RunSettings>(common);
  const RunResult plain = run(example_series(), settings);
  settings.calibration.calibrate = true;
  RunResult both = run(example_series(), settings);
  const CalibrateResult alone = calibrate(example_series(), settings_with<CalibrateSettings>(common));
  for (int index = 0; index < statistic::count; ++index) {
    const Calibrated calibrated = std::exchange(both.statistics[index].calibrated, {}).value();
    const CalibratedStatistic& expected = alone.statistics[index];
    EXPECT_THAT((std::vector{calibrated.calibrated_p, calibrated.false_positive_rate}),
                values_are({expected.calibrated_p, expected.false_positive_rate}));
  }
  EXPECT_EQ(all_fields(both), all_fields(plain));
}

TEST(CalibratedRun, ConcludesFromTheCalibratedP) {
  // With 19 replicates the nominal P reaches 0.05; nine studies cannot take the calibrated one below 0.1.
  auto settings = settings_with<RunSettings>({"replicates=19", "studies=9", "study_replicates=9"});
  EXPECT_THAT(conclusion_of(output_of(run(forage_fish(), settings))),
              ::testing::StartsWith("The real stocks fell lower"));
  settings.calibration.calibrate = true;
  const RunResult result = run(forage_fish(), settings);
  EXPECT_THAT(conclusion_of(output_of(result)),
              AllOf(::testing::StartsWith("This does not show"), HasSubstr("nominal 0.05"),
                    HasSubstr("Too few studies")));
  EXPECT_FALSE(present(result.statistics[0].calibrated.value().false_positive_rate));
}

TEST(CalibratedRun, KeepsTheNominalPAndDrawsNoConclusionIfNoStudyCanBeFitted) {
  const RunResult result =
      run(forage_fish(), settings_with<RunSettings>({"calibrate=true", "studies=5", "fixed.length=28"}));
  EXPECT_TRUE(present(result.statistics[0].p));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("5 of the studies could not be tested")));
  EXPECT_THAT(conclusion_of(output_of(result)), ::testing::StartsWith("No conclusion"));
}

TEST(CalibratedRun, EachStocksPIsUniformWhenItsNullIsTheTruth) {
  // Unfished stocks from one null, with no filters to bias it.
  const Names null{"years=60", "filter.cv=[0,inf]", "filter.beta=[-inf,inf]", "noise=ar1"};
  auto truth = settings_with<RunSettings>(null).null;
  truth.fixed = {.sigma = 0.1, .length = 40, .phi = 0.3};
  kernels::Experiment experiment = pooled_test(fit_data(forage_fish(), truth.fit), truth);
  experiment.null.slots = 120;
  const Dataset data{.stocks = StudyMaker().unfished_stocks(experiment, 1, Team())};

  auto settings = settings_with<RunSettings>(null);
  settings.per_stock = true;
  settings.null.replicates = 99;
  settings.calibration = {.calibrate = true, .studies = 39, .study_replicates = 39};
  const RunResult result = run(data, settings);
  const std::vector<double> p =
      column_of(result.per_stock, [](const StockTest& test) { return test.calibrated.value().calibrated_p; });
  expect_uniform(p, 40);
  EXPECT_THAT(column_of(result.per_stock, &StockTest::calibrated_p_adjusted),
              values_are(benjamini_hochberg(p)));
  EXPECT_THAT(conclusion_of(output_of(result)),
              HasSubstr(fmt::format("{} fell lower than their own natural variability explains (calibrated P",
                                    count_where(p, [](double each) { return each <= 0.05; }))));
}

}  // namespace
}  // namespace shoal::test
