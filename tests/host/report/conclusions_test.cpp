// Checks that no conclusion claims too much, on cases that are built to invite it.
#include "host/report/page.hpp"
#include "shoal/analyses.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using ::testing::StartsWith;

Dataset named_case(const std::string& name) {
  return read_stocks({source_path("tests/field-cases/" + name + ".csv")});
}

RunResult run_with(const TestData& data, const Names& assignments) {
  return run(data, settings_with<RunSettings>(assignments));
}

template <class OwnResult>
std::string said_of(const OwnResult& result) {
  return conclusion_of(output_of(result));
}

template <class OwnResult>
std::string report_of(const OwnResult& result) {
  return file_of(output_of(result), "report.html");
}

TEST(RunConclusion, ALargePDoesNotAcceptTheNull) {
  const RunResult result = run_with(forage_fish({.stocks = {"*MACK*"}}), {"density.min_stocks=3"});
  ASSERT_GT(result.statistics[0].p, 0.05);
  EXPECT_THAT(said_of(result), AllOf(StartsWith("This does not show"),
                                     HasSubstr("Nor does it show that any falls were natural")));
}

TEST(RunConclusion, APAtItsFloorIsMarkedAndTooFewReplicatesShowNothing) {
  const RunResult few = run_with(forage_fish(), {"replicates=10"});
  EXPECT_THAT(said_of(few), AllOf(StartsWith("This does not show"),
                                  HasSubstr("0.091, the least that 10 replicates can give"),
                                  HasSubstr("Too few replicates")));
  EXPECT_THAT(output_of(few).text(), AllOf(HasSubstr("0.091*"), HasSubstr("* The least P")));
  EXPECT_THAT(report_of(few), AllOf(HasSubstr("No check could be made"), Not(HasSubstr("This check"))));
}

TEST(RunConclusion, AFailedCheckOfTheNullIsCalledOne) {
  const RunResult paper = run_with(forage_fish(), {});
  EXPECT_THAT(said_of(paper),
              AllOf(HasSubstr("fails 3 of its 3 checks"), HasSubstr("does not by itself show that fishing")));
  EXPECT_THAT(report_of(paper), AllOf(HasSubstr("Failed check"), Not(HasSubstr("This check"))));
  const RunResult matched = run_with(forage_fish(), {"preset=matched"});
  EXPECT_THAT(said_of(matched), HasSubstr("fails 1 of its 3 checks"));
  EXPECT_THAT(report_of(matched), HasSubstr("This check does not tell"));
}

TEST(RunConclusion, AStockThatOnlyRoseDidNotFall) {
  const RunResult alone = run_with(named_case("only-rises"), {"per_stock=true"});
  ASSERT_LE(alone.per_stock[0].p, 0.05);
  EXPECT_EQ(alone.per_stock[0].minimum_year, 1980);
  EXPECT_EQ(alone.per_stock[0].fall, 0);
  EXPECT_THAT(alone.warnings, Contains(HasSubstr("no fall")));
  EXPECT_THAT(said_of(alone), AllOf(HasSubstr("lowest in 1980"), HasSubstr("no evidence of a collapse"),
                                    Not(HasSubstr("fell"))));

  const RunResult pooled = run_with(named_case("only-rises"), {"fixed.beta=0", "fixed.sigma=0.05"});
  EXPECT_THAT(said_of(pooled), AllOf(HasSubstr("but not by falling"), HasSubstr("The one stock met"),
                                     Not(HasSubstr("fell")), Not(HasSubstr("Their"))));
}

TEST(RunConclusion, EachStocksNamesTheSignificantOnesAndAStockWithNoTestIsAnError) {
  EXPECT_THAT(
      said_of(run_with(forage_fish({.stocks = {"HERRNOSS", "HERRNS"}}), {"per_stock=true"})),
      AllOf(HasSubstr("1 fell lower than its own"), HasSubstr(": HERRNOSS."), Not(HasSubstr("HERRNS"))));
  EXPECT_THAT(said_of(run_with(forage_fish({.stocks = {"HERRNS"}}), {"per_stock=true"})),
              AllOf(HasSubstr("lowest in 1977"), HasSubstr("Nor does it show that a fall was natural")));
  EXPECT_THAT(error_of([] {
                run_with(forage_fish({.stocks = {"CAPENOR"}}), {"per_stock=true", "max_attempts=200"});
              }),
              AllOf(HasSubstr("CAPENOR could not be tested"), HasSubstr("filter.cv")));
}

TEST(RunConclusion, ADefinitionThatCanJudgeNothingCountsNothing) {
  const RunResult result =
      run_with(example_series(), {"definition=process70", "generation_time=100", "replicates=30"});
  EXPECT_FALSE(present(result.statistics[statistic::share_collapsed].observed));
  EXPECT_THAT(said_of(result), HasSubstr("(a lasting fall of 70%) could not be counted"));
  EXPECT_THAT(
      run_with(example_series(), {"definition=process70", "generation_time=45", "replicates=30"}).warnings,
      Contains(HasSubstr("can judge no year of 1 stock")));
}

TEST(RunConclusion, ANullThatFallsToNothingGivesNoPercentage) {
  const Names wild{"fixed.beta=2", "fixed.sigma=1", "filter.cv=[0,inf]", "filter.beta=[-inf,inf]",
                   "replicates=50"};
  const RunResult result = run_with(forage_fish(), wild);
  EXPECT_THAT(said_of(result), AllOf(HasSubstr("unlike any fish stock"), Not(HasSubstr("% higher"))));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("--backend reference")));
}

TEST(SweepConclusion, SaysWhenItHasTooFewReplicatesOrAnAxisThatMovesNothing) {
  const SweepPlan plan{.axes = {{{"max_attempts", Value::List{5000, 9000}}}}};
  EXPECT_THAT(said_of(sweep(forage_fish(), plan, settings_with<SweepSettings>({"replicates=10"}))),
              AllOf(HasSubstr("Too few replicates"), HasSubstr("no sign of robustness"),
                    Not(HasSubstr("moves the answer"))));
}

TEST(FitConclusion, GivesARangeOnlyForSeveralStocks) {
  Dataset data = example_series();
  const FitResult all = fit(data);
  EXPECT_THAT(said_of(all), AllOf(HasSubstr("(median "), HasSubstr("only a rough estimate")));
  const auto is_fitted = [](const StockFit& row) { return present(row.sigma); };
  const StockFit& first = *std::find_if(all.table.rows.begin(), all.table.rows.end(), is_fitted);
  std::erase_if(data.stocks, [&](const Stock& stock) { return stock.name != first.stock; });
  EXPECT_THAT(said_of(fit(data)), HasSubstr("σ is " + shown(first.sigma) + ", and"));
}

TEST(CalibrateConclusion, GivesNoFalsePositiveRateForATestThatCannotReject) {
  EXPECT_THAT(
      said_of(calibrate(forage_fish(), settings_with<CalibrateSettings>({"replicates=5", "studies=3"}))),
      AllOf(HasSubstr("Too few studies"), HasSubstr("Too few replicates"), Not(HasSubstr("rejects"))));
}

TEST(RiskConclusion, GivesItsCaveatsAndNeverAdvisesARateUnderZero) {
  const auto said = [](Names assignments) {
    assignments.insert(assignments.begin(), {"preset=production", "replicates=2000"});
    return said_of(risk(forage_fish(), settings_with<RiskSettings>(assignments)));
  };
  EXPECT_THAT(said({"risk.ceiling=0.2"}),
              AllOf(HasSubstr("Even without fishing"), HasSubstr("no lower rate can help"),
                    HasSubstr("ignores present biomass")));
  EXPECT_THAT(said({"risk.ceiling=1", "risk.steepness=1"}),
              AllOf(HasSubstr("highest tried"), HasSubstr("production is independent of biomass")));
  EXPECT_THAT(said({R"(risk.rules=[{kind="constant", rate=0.3}])", "replicates=20"}),
              AllOf(HasSubstr("Add a rule with rate 0"), HasSubstr("With only 20 series")));
  EXPECT_THAT(said({R"(risk.rules=[{kind="constant", rate=0}])", "risk.ceiling=1"}),
              AllOf(HasSubstr("a rate above 0"), Not(HasSubstr("lower rate"))));
}

TEST(ClassifyConclusion, ACrashAtTheEndIsTooRecentToJudge) {
  const ClassifyResult result =
      classify(named_case("crash-at-end"), settings_with<ClassifySettings>({"generation_time=4"}));
  for (const std::string name : {"process70", "catch10_run4"}) {
    const DefinitionCount& count = row_with(result.definitions, &DefinitionCount::definition, name);
    EXPECT_EQ(count.not_collapsed, 0) << name;
    EXPECT_EQ(count.not_evaluable, 1) << name;
  }
  EXPECT_THAT(said_of(result), HasSubstr("to say whether it lasts: Crashing kilka (2002)"));
  EXPECT_THAT(said_of(classify(example_series(), settings_with<ClassifySettings>({"generation_time=100"}))),
              AllOf(HasSubstr("No stock can be judged"), Not(HasSubstr("had a lasting fall"))));
}

TEST(RegimesConclusion, OneBadLastYearIsNoConfirmedShift) {
  const RegimesResult result = regimes(named_case("one-bad-last-year"));
  EXPECT_TRUE(result.stocks[0].best_is_provisional());
  EXPECT_THAT(said_of(result), StartsWith("No shift of production is confirmed"));
  EXPECT_THAT(file_of(output_of(result), "models.svg"),
              AllOf(HasSubstr("provisional shift"), Not(HasSubstr("confirmed"))));
}

TEST(CatchOnlyConclusions, GiveTheRangeOfTheStatusAndWarnOfAPercentileThatOverfishes) {
  const Dataset grunt = read_stocks({example("catch")}, {.stocks = {"*grunt"}});
  const CatchMsyResult result = catch_msy(grunt, {.resilience = Resilience::medium, .draws = 100000});
  EXPECT_THAT(said_of(result), AllOf(HasSubstr(fmt::format("{:.3g} to", result.stocks[0].b_over_bmsy_low)),
                                     HasSubstr("anything from fully exploited to underexploited")));
  const YearDepletion& last = result.years.back();
  EXPECT_EQ(last.landed, grunt.stocks[0].catches.back());
  EXPECT_THAT(last.f_over_fmsy * last.b_over_bmsy * result.stocks[0].msy, within(1e-12, last.landed));

  const auto warnings = [](double percentile) {
    return orcs(read_scored_stocks(example("attributes")), read_stocks({example("catch")}),
                read_orcs_model(""), {.percentile = percentile})
        .warnings;
  };
  EXPECT_THAT(warnings(50), Contains(HasSubstr("risk overfishing")));
  EXPECT_THAT(warnings(40), IsEmpty());
}

TEST(OtherConclusions, NameTheirModelsAndUnitsAndClaimNoCause) {
  EXPECT_THAT(said_of(history(example_series())),
              AllOf(HasSubstr("the production model gives"), HasSubstr("the growth model gives")));
  const std::string warmed =
      said_of(warming(example_series(), settings_with<WarmingSettings>({"warming.nulls=2"})));
  EXPECT_THAT(warmed, AllOf(HasSubstr("These are associations"), HasSubstr("in log production per °C"),
                            HasSubstr("Too few draws"), Not(HasSubstr("raises"))));
  const TrendSample flat{.response = "size",
                         .years = {1, 2, 3, 1, 2, 3},
                         .values = {5, 7, 5.1, 6, 4, 6.1},
                         .sites = {"a", "a", "a", "b", "b", "b"}};
  EXPECT_THAT(said_of(trend({.samples = {flat}})), StartsWith("This does not show a trend"));
}

TEST(ValidateConclusion, ClaimsOnlyTheChecksThatRan) {
  const auto said = [](const char* replicates, const char* backend) {
    return said_of(validate(forage_fish({.stocks = {"HERR*"}}), {settings_with<ValidationCase>({replicates})},
                            on_backend(backend)));
  };
  EXPECT_THAT(said("replicates=5", "cpu"),
              AllOf(HasSubstr("were not compared"), Not(HasSubstr("in distribution"))));
  EXPECT_THAT(said("replicates=30", "cpu"), HasSubstr("slot by slot and in distribution"));
  EXPECT_THAT(said("replicates=5", "reference"), HasSubstr("only with itself"));
}

}  // namespace
}  // namespace shoal::test
