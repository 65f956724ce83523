#include "host/stats/inference.hpp"
#include "shoal/classify.hpp"
#include "shoal/run.hpp"
#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

RunResult run_with(const Names& assignments, const TestData& data = forage_fish()) {
  return run(data, settings_with<RunSettings>(assignments), on_backend("cpu"));
}

/// Runs the forage stocks with these settings, and compares the result with a reference.
RunResult expect_reference_result(const Json& expected, Names assignments, double reference_replicates) {
  constexpr int replicates = 20000;
  assignments.push_back(fmt::format("replicates={}", replicates));
  RunResult result = run_with(assignments, read_stocks({forage()}));
  EXPECT_EQ(result.stocks, expected["stocks"]);
  EXPECT_EQ(result.fitted_stocks, expected["fitted_stocks"]);
  const double combined = std::sqrt(1.0 / replicates + 1 / reference_replicates);
  for (const auto& entry : expected["statistics"].items()) {
    SCOPED_TRACE(entry.key());
    const Json& wanted = entry.value();
    const TestedStatistic& got = row_with(result.statistics, &TestedStatistic::name, entry.key());
    const double p = number(wanted["p"]);
    EXPECT_THAT(got.observed, within(1e-5, number(wanted["observed"])));
    EXPECT_NEAR(got.null_mean, number(wanted["null_mean"]), 4 * number(wanted["null_sd"]) * combined);
    // An SD's relative error is combined × √(kurtosis - 1) / 2, and the recovery time's kurtosis is about 5.
    EXPECT_THAT(got.null_sd, within(3.4 * combined, number(wanted["null_sd"])));
    EXPECT_NEAR(got.p, p, 4 * std::sqrt(p * (1 - p)) * combined);
  }
  EXPECT_THAT(result.minimum_cdf_mean(), Pointwise(DoubleNear(0.004), numbers(expected["minimum_cdf_mean"])));
  return result;
}

class ForagePreset : public ::testing::TestWithParam<std::string> {};

TEST_P(ForagePreset, MatchesTheReferenceResults) {
  SHOAL_NEEDS_SHARED();
  const Json expected = json_file(shared_path("reference/randomization/" + GetParam() + ".json"));
  const RunResult result = expect_reference_result(expected, {"preset=" + GetParam()}, 40000);
  EXPECT_NEAR(result.attempts_per_series, number(expected["attempts_per_series"]), 0.01);
}

INSTANTIATE_TEST_SUITE_P(, ForagePreset, ::testing::Values("paper", "script", "production"));

class ForageNull : public ::testing::TestWithParam<std::string> {};

TEST_P(ForageNull, MatchesTheReferenceResults) {
  SHOAL_NEEDS_SHARED();
  const Json expected = json_file(shared_path("reference/nulls/" + GetParam() + ".json"));
  Names assignments;
  for (const auto& entry : expected["settings"].items())
    assignments.push_back(entry.key() + "=" + text(entry.value()));
  const RunResult result = expect_reference_result(expected, assignments, number(expected["replicates"]));
  // The method page sets no tolerance for these three.
  EXPECT_THAT(result.attempts_per_series, within(0.02, number(expected["attempts_per_series"])));
  EXPECT_THAT(result.sigma.simulated, within(0.004, number(expected["simulated_sigma"])));
  EXPECT_NEAR(result.sigma.fitted, number(expected["fitted_sigma"]), 1e-5);
  ASSERT_EQ(expected["phi"].size(), result.fitted_stocks);
  for (const auto& entry : expected["phi"].items())
    EXPECT_NEAR(of_stock(result.fits.rows, entry.key()).phi, number(entry.value()), 1e-8) << entry.key();
}

INSTANTIATE_TEST_SUITE_P(, ForageNull, ::testing::Values("matched", "window", "ar1", "regime-production"));

TEST(Run, TheSummaryIsThatOfTheReplicatesThatItWrites) {
  const RunResult result =
      run_with({"replicates=700", "keep.replicates=true", "keep.series=15"}, example_series());
  const Scratch scratch;
  const Json replicates = csv_rows(scratch.write("a.csv", file_of(output_of(result), "replicates.csv")));
  ASSERT_EQ(replicates.size(), 700);
  for (const TestedStatistic& tested : result.statistics) {
    SCOPED_TRACE(tested.name);
    const std::vector<double> values = present_values(numbers(replicates, tested.name));
    const double side = tested.extreme == Tail::low ? -1 : 1;
    const int extreme =
        count_where(values, [&](double value) { return side * (value - tested.observed) >= -1e-6; });
    EXPECT_THAT(tested.null_mean, within(1e-6, mean(values)));
    EXPECT_THAT(tested.null_mean_error, within(1e-5, standard_deviation(values) / std::sqrt(values.size())));
    EXPECT_DOUBLE_EQ(tested.p, monte_carlo_p(extreme, values.size()));
  }
  EXPECT_NEAR(result.minimum_cdf_mean()[10], result.statistics[statistic::share_collapsed].null_mean, 1e-9);

  std::vector<double> minima(result.stocks, infinity);
  for (const Json& row :
       csv_rows(scratch.write("b.csv", file_of(output_of(result), "simulated_series.csv")))) {
    if (row["replicate"] != 0) continue;
    double& minimum = minima.at(row["slot"].get<std::size_t>());
    minimum = std::min(minimum, number(row["biomass"]));
  }
  EXPECT_THAT(median(minima), within(1e-3, number(replicates[0]["median_minimum"])));
}

TEST(Run, EachMistakeSaysWhatToChange) {
  const auto error = [](const Names& assignments, const TestData& data = forage_fish()) {
    return error_of([&] { run_with(assignments, data); });
  };
  EXPECT_THAT(error({"filter.cv=[40,50]"}), HasSubstr("filter.cv = [40, 50]"));
  EXPECT_THAT(error({"filter.beta=[20,21]"}), HasSubstr("filter.beta = [20, 21]"));
  EXPECT_THAT(error({"filter.noise=1e-12"}), HasSubstr("filter.noise"));
  EXPECT_THAT(error({}, read_text(synthetic_table(3, 40))),
              AllOf(HasSubstr("too few stocks"), HasSubstr("--per-stock")));
  EXPECT_THAT(error({"years=100"}), AllOf(HasSubstr("HERRNOSS"), HasSubstr("--set years=")));
  EXPECT_THAT(error({"yeras=100"}), HasSubstr("Did you mean \"years\""));
  EXPECT_THAT(error({"definition=process70"}), HasSubstr("generation_time"));
  EXPECT_THAT(error({"fit.min_years=20"}), HasSubstr("give the series"));
  EXPECT_THAT(error({}, read_stocks({example("catch")})), HasSubstr("shoal data-poor catch-msy"));

  std::string flat;
  for (int year = 1970; year < 2010; ++year) flat += fmt::format("flat,{},5,1\n", year);
  EXPECT_THAT(error({}, read_text("stock,year,biomass,catch\n" + flat)),
              AllOf(HasSubstr("flat (biomass is constant"), HasSubstr("remove the stock")));
  EXPECT_EQ(run_with({"replicates=9"}, read_text(synthetic_table(8, 40) + flat)).left_out.at(0).stock,
            "flat");
}

TEST(Run, ASettingThatACallerFilledInIsHeldToItsLimits) {
  RunSettings settings;
  settings.null.years = 5000;
  EXPECT_THAT(error_of([&] { run(forage_fish(), settings); }),
              AllOf(HasSubstr("years"), HasSubstr("at most 2048")));
  settings = {};
  settings.scoring.threshold = missing;
  EXPECT_THAT(error_of([&] { run(forage_fish(), settings); }), HasSubstr("threshold"));
}

TEST(Run, AnotherSeedGivesOtherDraws) {
  EXPECT_NE(run_with({"seed=2"}).statistics[0].null_mean, run_with({}).statistics[0].null_mean);
}

TEST(Run, AnUncertainDensityWidensTheNull) {
  const auto spread = [](const std::string& resample) {
    return run_with({"replicates=4000", "density.resample=" + resample})
        .statistics[statistic::median_minimum]
        .null_sd;
  };
  EXPECT_GT(spread("true"), 1.05 * spread("false"));
}

TEST(Run, FixedParametersGiveTheChanceOfCollapse) {
  const auto chance = [](double sigma) {
    RunSettings settings;
    settings.null.replicates = 100;
    settings.null.fixed = {.beta = 0, .sigma = sigma, .length = 50};
    settings.null.filter.cv = {0, infinity};
    return run(forage_fish(), settings).statistics[statistic::share_collapsed].null_mean;
  };
  EXPECT_EQ(chance(0.02), 0);
  EXPECT_GT(chance(0.5), 0.9);
}

TEST(Run, OneStockAtATimeAdjustsPAndGivesReasons) {
  const std::vector<StockTest> stocks =
      run_with({"per_stock=true", "replicates=200", "max_attempts=300"}).per_stock;
  EXPECT_THAT(of_stock(stocks, "ANCHOSA").reason, HasSubstr("not fitted"));
  EXPECT_THAT(of_stock(stocks, "CHTRACCH").reason, HasSubstr("filter."));
  const std::vector<double> p = column_of(stocks, &StockTest::p);
  EXPECT_GT(present_values(p).size(), 10);
  EXPECT_THAT(column_of(stocks, &StockTest::p_adjusted), values_are(benjamini_hochberg(p)));
}

TEST(Run, RealStocksAreJudgedAsClassifyJudgesThem) {
  const ClassifyResult classified = classify(example_series(), {.definitions = {.generation_time = 3}});
  for (const std::string name : {"process70", "iucn80", "max10", "mean50", "logz"}) {
    const RunResult result =
        run_with({"replicates=20", "generation_time=3", "definition=" + name}, example_series());
    EXPECT_DOUBLE_EQ(12 * result.statistics[statistic::share_collapsed].observed,
                     row_with(classified.definitions, &DefinitionCount::definition, name).collapsed)
        << name;
  }
  EXPECT_THAT(
      run_with({"replicates=20", "definition=max10"}).statistics[statistic::share_collapsed].not_available,
      Not(IsEmpty()));
}

}  // namespace
}  // namespace shoal::test
