#include "host/core/inference.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

class ForagePreset : public ::testing::TestWithParam<std::string> {};

TEST_P(ForagePreset, MatchesTheReferenceResults) {
  SHOAL_NEEDS_SHARED();
  const Json expected = json_file(shared_path("reference/randomization/" + GetParam() + ".json"));
  const Json result =
      shoal_json(fmt::format("run {} --backend cpu --replicates 20000 --preset {}", forage(), GetParam()));
  for (const char* key : {"preset", "stocks", "fitted_stocks"}) EXPECT_EQ(result[key], expected[key]);
  EXPECT_NEAR(number(result["attempts_per_series"]), number(expected["attempts_per_series"]), 0.01);
  const double combined = std::sqrt(1.0 / 20000 + 1.0 / 40000);
  for (const auto& entry : expected["statistics"].items()) {
    const Json& wanted = entry.value();
    const Json& got = result["statistics"][entry.key()];
    const double p = number(wanted["p"]);
    EXPECT_THAT(number(got["observed"]), within(1e-5, number(wanted["observed"]))) << entry.key();
    EXPECT_NEAR(number(got["null_mean"]), number(wanted["null_mean"]),
                4 * number(wanted["null_sd"]) * combined)
        << entry.key();
    EXPECT_THAT(number(got["null_sd"]), within(0.03, number(wanted["null_sd"]))) << entry.key();
    EXPECT_NEAR(number(got["p"]), p, 4 * std::sqrt(p * (1 - p)) * combined) << entry.key();
  }
  EXPECT_THAT(numbers(result["minimum_cdf_mean"]),
              ::testing::Pointwise(::testing::DoubleNear(0.004), numbers(expected["minimum_cdf_mean"])));
}

INSTANTIATE_TEST_SUITE_P(, ForagePreset, ::testing::Values("paper", "script", "production"));

TEST(Run, TheSummaryIsThatOfTheReplicatesThatItWrites) {
  const Scratch scratch;
  const Json result =
      shoal_json(fmt::format("run {} --replicates 700 --write-replicates --write-series 15 --out {}",
                             example("series"), scratch / "out"));
  const Json replicates = csv_rows(scratch / "out/replicates.csv");
  ASSERT_EQ(replicates.size(), 700);
  for (const auto& entry : result["statistics"].items()) {
    const Json& statistic = entry.value();
    const std::vector<double> values = present_values(numbers(replicates, entry.key()));
    const double side = statistic["extreme"] == "low" ? -1 : 1;
    const auto extreme = std::count_if(values.begin(), values.end(), [&](double value) {
      return side * (value - number(statistic["observed"])) >= -1e-6;
    });
    EXPECT_THAT(number(statistic["null_mean"]), within(1e-6, mean(values))) << entry.key();
    EXPECT_THAT(number(statistic["null_mean_error"]),
                within(1e-5, standard_deviation(values) / std::sqrt(values.size())))
        << entry.key();
    EXPECT_DOUBLE_EQ(number(statistic["p"]), monte_carlo_p(extreme, values.size())) << entry.key();
  }
  EXPECT_NEAR(number(result["minimum_cdf_mean"][10]),
              number(result["statistics"]["share_collapsed"]["null_mean"]), 1e-9);

  std::map<double, double> minima;
  for (const Json& row : csv_rows(scratch / "out/simulated_series.csv")) {
    if (row["replicate"] != 0) continue;
    double& minimum = minima.try_emplace(number(row["slot"]), 1).first->second;
    minimum = std::min(minimum, number(row["biomass"]));
  }
  std::vector<double> first_replicate;
  first_replicate.reserve(minima.size());
  for (const auto& entry : minima) first_replicate.push_back(entry.second);
  EXPECT_THAT(median(first_replicate), within(1e-3, number(replicates[0]["median_minimum"])));
}

TEST(Run, EachMistakeSaysWhatToChange) {
  const Scratch scratch;
  EXPECT_THAT(refusal("run --set 'filter.cv=[40,50]'"), HasSubstr("filter.cv = [40, 50]"));
  EXPECT_THAT(refusal("run --set 'filter.beta=[20,21]'"), HasSubstr("filter.beta = [20, 21]"));
  EXPECT_THAT(refusal("run --set filter.noise=1e-12"), HasSubstr("filter.noise"));
  EXPECT_THAT(refusal("run " + scratch.write("few.csv", synthetic_table(3, 40))),
              AllOf(HasSubstr("too few stocks"), HasSubstr("--per-stock")));
  EXPECT_THAT(refusal("run --set years=100"), AllOf(HasSubstr("HERRNOSS"), HasSubstr("--set years=")));
  EXPECT_THAT(refusal("run --set yeras=100"), HasSubstr("Did you mean \"years\""));
  EXPECT_THAT(refusal("run --set definition=process70"), HasSubstr("generation_time"));
  EXPECT_THAT(refusal("run --set fit.min_years=20"), HasSubstr("give the series"));
  EXPECT_THAT(refusal("run --write-replicates"), HasSubstr("--out"));
  std::string flat = "stock,year,biomass,catch\n";
  for (int year = 1970; year < 2010; ++year) flat += fmt::format("flat,{},5,1\n", year);
  const std::string constant = scratch.write("flat.csv", flat);
  EXPECT_THAT(refusal("run " + constant),
              AllOf(HasSubstr("flat (biomass is constant"), HasSubstr("remove the stock")));
  EXPECT_EQ(shoal_json(
                fmt::format("run --replicates 9 {} {}", example("series"), constant))["left_out"][0]["stock"],
            "flat");
}

TEST(Run, AnUncertainDensityWidensTheNull) {
  const auto spread = [](const std::string& more) {
    return number(shoal_json("run --replicates 4000 " + more)["statistics"]["median_minimum"]["null_sd"]);
  };
  EXPECT_GT(spread("--set density.resample=true"), 1.05 * spread(""));
}

TEST(Run, FixedParametersGiveTheChanceOfCollapse) {
  const auto chance = [](double sigma) {
    return number(
        shoal_json(fmt::format("run --replicates 100 --set fixed.beta=0 --set fixed.sigma={} --set "
                               "fixed.length=50 --set 'filter.cv=[0,inf]'",
                               sigma))["statistics"]["share_collapsed"]["null_mean"]);
  };
  EXPECT_EQ(chance(0.02), 0);
  EXPECT_GT(chance(0.5), 0.9);
}

TEST(Run, OneStockAtATimeAdjustsPAndGivesReasons) {
  const Json stocks = shoal_json("run --per-stock --replicates 200 --set max_attempts=300")["per_stock"];
  const auto rows = by_key(stocks, "stock");
  EXPECT_THAT(text(rows.at("ANCHOSA")["reason"]), HasSubstr("not fitted"));
  EXPECT_THAT(text(rows.at("CHTRACCH")["reason"]), HasSubstr("filter."));
  EXPECT_GT(present_values(numbers(stocks, "p")).size(), 10);
  EXPECT_THAT(numbers(stocks, "p_adjusted"), ::testing::Pointwise(::testing::NanSensitiveDoubleEq(),
                                                                  benjamini_hochberg(numbers(stocks, "p"))));
}

TEST(Run, RealStocksAreJudgedAsClassifyJudgesThem) {
  const auto definitions =
      by_key(shoal_json("classify --generation-time 3 " + example("series"))["definitions"], "definition");
  for (const std::string name : {"process70", "iucn80", "max10", "mean50", "logz"}) {
    const Json result = shoal_json(fmt::format(
        "run {} --replicates 20 --set generation_time=3 --set definition={}", example("series"), name));
    EXPECT_DOUBLE_EQ(12 * number(result["statistics"]["share_collapsed"]["observed"]),
                     number(definitions.at(name)["collapsed"]))
        << name;
  }
  EXPECT_TRUE(
      shoal_json("run --replicates 20 --set definition=max10")["statistics"]["share_collapsed"].contains(
          "not_available"));
}

}  // namespace
}  // namespace shoal::test
