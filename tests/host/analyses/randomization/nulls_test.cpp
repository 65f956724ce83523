// The options of the null model: what they do, what the conclusion says of them, and which are refused.
#include "shoal/risk.hpp"
#include "shoal/run.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

RunResult run_null(const Names& assignments) {
  return run(forage_fish(), settings_with<RunSettings>(assignments));
}

TEST(Nulls, TheSimulatedSigmaIsThatOfTheAcceptedSeries) {
  for (const std::string on : {"series", "window"}) {
    const RunResult result = run_null({"replicates=4", "keep.series=220", "filter.on=" + on});
    EXPECT_THAT(result.sigma.simulated,
                within(1e-5, mean(column_of(result.kept_series, &SimulatedSeries::sigma))));
  }
}

TEST(Nulls, TheParametersThatTheReportDrawsAreThoseOfTheAcceptedSeries) {
  const RunResult result = run_null({"replicates=4", "keep.series=220"});
  EXPECT_EQ(column_of(result.density.accepted, &DensityCentre::sigma),
            column_of(result.kept_series, &SimulatedSeries::sigma));
}

TEST(Nulls, EachStocksIntervalHoldsNineteenInTwentyOfItsUnfishedMinima) {
  const RunResult result =
      run(example_series(), settings_with<RunSettings>({"per_stock=true", "replicates=2000"}));
  for (const StockTest& test : result.per_stock) {
    EXPECT_EQ(test.minimum < test.null_low, test.p < 0.025) << test.stock;
    EXPECT_EQ(test.minimum > test.null_high, test.p_opposite < 0.025) << test.stock;
  }
  const StockAmongNull& first = result.among_null.at(0);
  EXPECT_EQ(of_stock(result.per_stock, first.real.stock).p,
            quantile(column_of(result.per_stock, &StockTest::p), 0));
  EXPECT_EQ(first.fan.median.size(), first.real.biomass.size());
  EXPECT_NEAR(mean(first.example), 1, 1e-12);
}

TEST(Nulls, TheLogZDefinitionFollowsFallsPastTheRangeOfAFloat) {
  const auto settings =
      settings_with<RunSettings>({"fixed.beta=2", "fixed.sigma=3", "definition=logz", "replicates=100",
                                  "filter.cv=[0,inf]", "filter.beta=[-inf,inf]"});
  const auto collapsed = [&](const char* backend) {
    return run(forage_fish(), settings, on_backend(backend)).statistics[statistic::share_collapsed].null_mean;
  };
  // That allows two of the 5,500 series to round the other way.
  EXPECT_NEAR(collapsed("cpu"), collapsed("reference"), 2.5 / 5500);
}

TEST(Nulls, ThePublishedOneLosesSigmaAndSaysSoAndTheMatchedOneKeepsIt) {
  const RunResult paper = run_null({});
  EXPECT_LT(paper.sigma.simulated, 0.8 * paper.sigma.fitted);
  EXPECT_THAT(conclusion_of(output_of(paper)),
              AllOf(HasSubstr("less variable than the fitted stocks (σ 0.174 against 0.223)"),
                    HasSubstr("--preset matched"), HasSubstr("--calibrate")));

  const RunResult matched = run_null({"preset=matched"});
  EXPECT_THAT(matched.sigma.simulated, within(0.03, matched.sigma.fitted));
  EXPECT_THAT(conclusion_of(output_of(matched)), Not(HasSubstr("variable than")));
  EXPECT_EQ(all_fields(matched.statistics), all_fields(run_null({"redraw=colour"}).statistics));
}

TEST(Nulls, TheSentenceOnSigmaFitsTheCase) {
  const auto said = [](Names assignments) {
    assignments.emplace_back("replicates=20");
    return conclusion_of(output_of(run_null(assignments)));
  };
  EXPECT_THAT(said({"filter.cv=[2,inf]"}), HasSubstr("more variable than"));
  EXPECT_THAT(said({"preset=matched", "filter.cv=[0.1,0.3]"}),
              AllOf(HasSubstr("less variable than"), Not(HasSubstr("--preset matched"))));
  EXPECT_THAT(said({"fixed.beta=0", "fixed.sigma=0.05"}), Not(HasSubstr("variable than")));
}

TEST(Nulls, FiltersOnTheWindowBoundTheWindowsOwnCv) {
  const auto cv_curve = [](const std::string& on) {
    const RunResult result = run_null({"replicates=50", "filter.on=" + on, "filter.cv=[0.3,0.6]",
                                       "curves.cv=[0.3,0.6]", "curves.points=2"});
    return column_of(row_with(result.curves, &Curve::name, std::string("cv")).points, &CurvePoint::null_mean);
  };
  EXPECT_THAT(cv_curve("window"), ElementsAre(0, 1));
  EXPECT_GT(cv_curve("series").front(), 0.1);
}

TEST(Nulls, SeriesAndFiguresNamePhiWhereTheNoiseHasIt) {
  const RunResult result =
      run_null({"noise=ar1", "fixed.phi=0.25", "fixed.sigma=0.1", "replicates=5", "keep.series=1"});
  EXPECT_THAT(file_of(output_of(result), "simulated_series.csv"),
              HasSubstr("slot,phi,sigma,year,biomass\n0,0,0,0.25,0.1,"));
  EXPECT_THAT(file_of(output_of(result), "density.svg"), AllOf(HasSubstr("φ"), Not(HasSubstr("β"))));
}

TEST(Nulls, SettingsThatCannotGoTogetherAreRefusedByName) {
  const std::vector<std::pair<Names, Names>> cases{
      {{"noise=ar1", "synthesis=mirrored"}, {"synthesis = \"mirrored\"", "noise = \"ar1\""}},
      {{"noise=regime", "filter.noise=0.25"}, {"filter.noise = 0.25", "noise = \"regime\""}},
      {{"noise=ar1", "density.beta=[0,2]"}, {"density.beta"}},
      {{"noise=ar1", "fixed.beta=1", "fixed.sigma=0.1"}, {"fixed.beta", "fixed.phi"}},
      {{"fixed.phi=0.3", "fixed.sigma=0.1"}, {"fixed.phi", "noise = \"spectral\""}},
      {{"noise=ar1", "fixed.sigma=0.1"}, {"fixed.phi has no value"}},
      {{"noise=ar1", "regime_years=10"}, {"regime_years = 10"}},
      {{"noise=ar1", "preset=script"}, {"synthesis", "filter.noise", "density.beta"}},
      {{"noise=ar1", "synthesis=mirrored", "per_stock=true"}, {"synthesis"}},
      {{"noise=ar1", "fixed.phi=0.3", "per_stock=true"}, {"fixed.phi", "--per-stock"}},
      {{"group=region", "per_stock=true"}, {"group", "--per-stock"}},
      {{"group=region"}, {"group = \"region\"", "fit table"}}};
  for (const auto& each : cases) {
    const std::string message = error_of([&] { run_null(each.first); });
    for (const std::string& name : each.second) EXPECT_THAT(message, HasSubstr(name));
  }
  EXPECT_THAT(error_of([] {
                risk(forage_fish(), settings_with<RiskSettings>({"preset=production", "filter.on=window"}));
              }),
              HasSubstr("filter.on = \"window\""));
}

}  // namespace
}  // namespace shoal::test
