#include <complex>
#include <numbers>

#include "host/analyses/data_poor/catch_series.hpp"
#include "host/analyses/data_poor/orcs.hpp"
#include "host/core/files.hpp"
#include "kernels/cpu/catch_msy.hpp"
#include "kernels/stream.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

std::string orcs_data(const std::string& name) { return shared_path("data/orcs/" + name + ".csv"); }
Json expected_rows(const std::string& name) {
  return csv_rows(shared_path("reference/data-poor/" + name + ".csv"));
}
constexpr const char* porgy = " --stock 'SEFSC-RPORGYSATLC*'";

TEST(StatusPlots, LabelEachStageOfAFishery) {
  const std::vector<double> catches{5, 30, 100, 60, 30, 5, 30};
  EXPECT_THAT(status_plot_2002(catches),
              ::testing::ElementsAre("undeveloped", "developing", "fully exploited", "fully exploited",
                                     "overfished", "collapsed", "overfished"));
  EXPECT_THAT(status_plot_2013(catches),
              ::testing::ElementsAre("developing", "developing", "exploited", "exploited", "overexploited",
                                     "collapsed", "rebuilding"));
  EXPECT_EQ(status_plot_2013({1, 2}).back(), "developing");
}

TEST(Orcs, TheOriginalRuleAndTheScalarsGiveKnownValues) {
  ScoredStock stock{"red porgy", {missing, 3, 3, 2, 2, 1, 2, 2, 2, missing, 2, 2, 2, 3, 2}, 1.55};
  EXPECT_DOUBLE_EQ(stock.original_score(), 29.5 / 14);
  stock.scores[12] = 3;
  EXPECT_DOUBLE_EQ(stock.original_score(), 29.0 / 13);
  const Json statistics = catch_statistics({10, 10, 10, 10, 10});
  EXPECT_THAT(class_limits(statistics, 40),
              ::testing::Pointwise(::testing::DoubleNear(1e-9), {16.2, 17.7, 14.9}));
  EXPECT_NEAR(class_limits(statistics, 32.5)[2], 7.6, 1e-9);
}

TEST(Orcs, TheBoosterLearnsFromAMissingScore) {
  std::vector<Example> examples(60);
  for (int i = 0; i < 60; ++i) {
    examples[i].status = i % 3;
    examples[i].predictors[4] = i % 3 == 2 ? missing : i % 3;
  }
  const BoostedModel model(examples, {300, 0.05});
  for (int i = 0; i < 3; ++i)
    EXPECT_GT(BoostedModel(model.tree_rows()).probabilities(examples[i].predictors)[i], 0.99);
  EXPECT_NEAR(model.influence[4], 100, 1e-6);
}

TEST(Orcs, BoostingWithoutBaggingMatchesGbm) {
  SHOAL_NEEDS_SHARED();
  Document document(orcs_data("scored_stocks"), {});
  std::vector<Example> examples;
  for (const ScoredStock& stock : read_scored_stocks(document, {}, true))
    examples.push_back({stock.predictors(), stock.status});
  const Json expected = expected_rows("orcs_no_bagging");
  for (const int iterations : {1, 100, 3000}) {
    const BoostedModel model(examples, {iterations, 0.001, 1});
    for (std::size_t i = 0; i < examples.size(); ++i) {
      for (int status = 0; status < class_count; ++status) {
        ASSERT_NEAR(model.probabilities(examples[i].predictors)[status],
                    number(expected[i][fmt::format("iter{}_{}", iterations, class_names[status])]), 1e-8);
      }
    }
  }
}

TEST(Orcs, TheShippedModelIsAsCloseToThePublishedOneAsARefit) {
  SHOAL_NEEDS_SHARED();
  const Json stocks = shoal_json(
      fmt::format("data-poor orcs {} {}", orcs_data("scored_stocks"), orcs_data("catch")))["stocks"];
  const Json published = expected_rows("orcs_probabilities");
  std::vector<double> gaps;
  int same_class = 0;
  for (std::size_t i = 0; i < 155; ++i) {
    same_class += stocks[i]["class"] == published[i]["published_class"] ? 1 : 0;
    for (const std::string name : class_names)
      gaps.push_back(std::abs(number(stocks[i]["p_" + name]) - number(published[i]["published_" + name])));
  }
  EXPECT_GE(same_class, 151);
  EXPECT_LE(mean(gaps), 0.006);
  EXPECT_LE(quantile(gaps, 1), 0.04);
  EXPECT_NEAR(number(stocks[135]["p_over"]), 0.515, 0.025);
  EXPECT_NEAR(number(stocks[135]["ofl"]), 115.94, 0.005);
}

TEST(Orcs, TrainingHasThePublishedSkillAndInfluences) {
  SHOAL_NEEDS_SHARED();
  const Json result = shoal_json(
      fmt::format("data-poor train {} --folds {}", orcs_data("scored_stocks"), orcs_data("cv_folds")));
  EXPECT_NEAR(number(result["training_skill"]["accuracy"]), 0.74, 0.02);
  EXPECT_NEAR(number(result["training_skill"]["kappa"]), 0.555, 0.035);
  EXPECT_NEAR(number(result["skill"]["accuracy"]), 0.57, 0.02);
  EXPECT_NEAR(number(result["skill"]["kappa"]), 0.255, 0.035);
  const Json expected = expected_rows("orcs_influence");
  EXPECT_THAT(
      numbers(result["influence"], "influence"),
      ::testing::Pointwise(::testing::DoubleNear(1.5), numbers(expected, "published_all_iterations")));
}

TEST(Orcs, CatchRulesMatchForEveryStock) {
  SHOAL_NEEDS_SHARED();
  const auto labels = by_key(shoal_json("data-poor status " + orcs_data("catch"))["stocks"], "stock");
  const Json published = expected_rows("orcs_probabilities");
  std::map<std::string, Json> statistics;
  for (const Stock& stock : read_stocks({orcs_data("catch")}).stocks)
    statistics[stock.name] = catch_statistics(catch_series(stock).values);
  for (const Json& row : expected_rows("catch_rules")) {
    const std::string name = text(row["assessid"]);
    for (const char* key : {"ssp2002", "ssp2013"}) EXPECT_EQ(labels.at(name)[key], row[key]) << name;
    for (const char* key : {"p90_all", "p25_last10", "p10_all"})
      EXPECT_THAT(number(statistics.at(name)[key]), within(1e-6, number(row[key]))) << name;
    if (row["row"].is_null()) continue;
    double weighted = 0;
    for (int status = 0; status < class_count; ++status) {
      weighted +=
          class_limits(statistics.at(name), 50)[status] *
          number(published[row["row"].get<int>() - 1][std::string("published_") + class_names[status]]);
    }
    EXPECT_THAT(weighted, within(1e-5, number(row["ofl50_weighted"])))
        << name;  // The probabilities have six decimals.
    for (const Json& window :
         contains(name, "RPORGYSATLC") ? expected_rows("porgy_catch_statistics") : Json::array()) {
      for (const auto& entry : window.items()) {
        if (entry.key() == "window") continue;
        EXPECT_THAT(number(statistics.at(name)[entry.key() + "_" + text(window["window"])]),
                    within(1e-6, number(entry.value())));
      }
    }
  }
}

TEST(Orcs, TheTemplateWorksAndMistakesSayWhatToDo) {
  const Scratch scratch;
  const std::string blank = shell("shoal data-poor template").out;
  const auto filled = [&](const std::string& row) {
    return scratch.write("a.csv", blank.substr(0, blank.find("my stock")) + row);
  };
  EXPECT_THAT(refusal("data-poor orcs " + filled("x,4,,,,,,,,,,,,,\n")),
              AllOf(HasSubstr("line 17"), HasSubstr("toa1"), HasSubstr("1, 2 or 3")));
  std::string catches = "year,catch\n";
  for (int t = 0; t < 20; ++t) catches += fmt::format("{},{}\n", 1990 + t, t < 5 ? 0 : 50);
  const Finished zero =
      shell(fmt::format("shoal data-poor orcs {} {} --weighted", filled("x,3,3,2,2,1,2,2,2,1.55,2,2,2,3,2\n"),
                        scratch.write("c.csv", catches)));
  EXPECT_THAT(zero.err, AllOf(HasSubstr("statistic is zero"), HasSubstr("--from")));
  EXPECT_THAT(zero.out, HasSubstr("cross-validated accuracy 5"));
}

TEST(CatchMsy, TheVectorSearchIsThePlainLoop) {
  const kernels::cpu::SchaeferSearch search{7,
                                            1,
                                            {0.2F, 0.5F, 1, 0.9F, 0.8F, 0.7F, 0.6F, 0.6F, 0.7F, 0.6F},
                                            {0.5F, 0.7F, 0.9F},
                                            0.2F,
                                            1,
                                            1,
                                            50,
                                            0.3F,
                                            0.7F,
                                            0.05F};
  std::vector<std::pair<std::uint32_t, std::uint32_t>> expected;
  for (std::uint32_t draw = 100; draw < 1101; ++draw) {
    kernels::RandomStream prior(7, kernels::Purpose::catch_msy_prior, {draw, 1, 0});
    const double r = 0.2 + 0.8 * prior.uniform();
    const double k = std::pow(50, prior.uniform());
    for (std::uint32_t start = 0; start < 3; ++start) {
      kernels::RandomStream words(7, kernels::Purpose::catch_msy_noise, {draw, 1, start});
      std::vector<double> noise;
      while (noise.size() < 11) {
        const std::uint32_t word = words.word();
        const auto pair = std::polar(0.05 * std::sqrt(-2 * std::log(kernels::unit_interval(word))),
                                     std::numbers::pi * (((word & 255U) + 0.5) / 128 - 0.5));
        noise.insert(noise.end(), {std::exp(pair.real()), std::exp(pair.imag())});
      }
      double b = search.starts[start] * k * noise[0];
      for (std::size_t t = 0; t < 10; ++t)
        b = b > 0 && b <= k ? (b + r * b * (1 - b / k) - search.catches[t]) * noise[t + 1] : -1;
      if (b / k < 0.3 || b / k > 0.7) continue;
      expected.emplace_back(draw, start);
      break;
    }
  }
  std::vector<std::pair<std::uint32_t, std::uint32_t>> found;
  for (const auto& draw : kernels::cpu::viable_draws(search, 100, 1001))
    found.emplace_back(draw.draw, draw.start);
  EXPECT_GT(expected.size(), 100);
  EXPECT_EQ(found, expected);
}

TEST(CatchMsy, IsTheSameOnAnyThreadsAndExplainsAFailure) {
  const std::string job = "data-poor catch-msy --replicates 30000 " + example("catch");
  const Json result = shoal_json(job + " --threads 1");
  EXPECT_EQ(shoal_json(job + " --threads 3"), result);
  EXPECT_EQ(shoal_json(job + " --stock '*snapper'")["stocks"][0], result["stocks"][2]);
  EXPECT_THAT(number(result["stocks"][2]["msy"]), within(0.25, 1500));  // The true rK/4.
  EXPECT_THAT(refusal(job + " --set 'catch_msy.capacity=[0.1,0.2]'"),
              AllOf(HasSubstr("no viable pair"), HasSubstr("resilience")));
  EXPECT_THAT(refusal("run " + example("catch")), HasSubstr("shoal data-poor catch-msy"));
}

TEST(CatchMsy, MatchesRedPorgyAndTheTestStocks) {
  SHOAL_NEEDS_SHARED();
  const std::string job = fmt::format("data-poor catch-msy {} --stock-table {} --replicates 1e5",
                                      orcs_data("catch"), orcs_data("stocks"));
  const Json red_porgy = shoal_json(job + porgy)["stocks"][0];
  EXPECT_NEAR(number(red_porgy["b_over_bmsy"]), 0.431, 0.06);
  EXPECT_NEAR(number(red_porgy["msy"]), 515, 25);
  EXPECT_NEAR(number(red_porgy["first_pass_viable"]) / 1e5, 0.0013, 0.0005);
  EXPECT_NEAR(number(red_porgy["first_pass_msy"]), 550, 25);
  std::vector<double> gaps;
  for (const Json& row : expected_rows("catch_msy_test_stocks")) {
    gaps.push_back(
        std::abs(number(shoal_json(job + " --stock " + text(row["assessid"]))["stocks"][0]["b_over_bmsy"]) -
                 number(row["bbmsy_free_n2e6"])));
  }
  EXPECT_LE(quantile(gaps, 1), 0.07);
  EXPECT_LE(mean(gaps), 0.02);
}

// Table 1 of Free et al. (2015).
TEST(LifeHistory, GivesTheGraylingTableAndInsistsOnUnits) {
  const std::string job =
      "data-poor life-history --set life.max_age=17 --set life.growth=0.3206 --set life.gsi=0.168 --set "
      "life.total_mortality=0.42 "
      "--set life.biomass=1214.4t --set life.catch_rate=15kg --set life.effort_per_fisher=100 --set "
      "life.households=1511.1111";
  const Json rows =
      shoal_json(job + " --set life.max_length=30.7cm --set life.estimator_unit=mm")["estimates"];
  for (const auto& [index, msy, nights, share] :
       {std::tuple(0, 330869, 22058, 0.146), {1, 255285, 17019, 0.113}, {2, 279557, 18637, 0.123}}) {
    EXPECT_THAT(number(rows[index]["msy_kg"]), within(5e-4, msy));
    EXPECT_THAT(number(rows[index]["effort"]), within(5e-4, nights));
    EXPECT_NEAR(number(rows[index]["share_of_households"]), share, 5e-4);
  }
  const Json in_cm = shoal_json(job + " --set life.max_length=307mm --set life.estimator_unit=cm");
  EXPECT_NEAR(number(in_cm["estimates"][1]["M"]), 0.5798078, 1e-6);
  EXPECT_THAT(in_cm["warnings"].dump(), HasSubstr("above the total mortality"));
  EXPECT_THAT(refusal(job + " --set life.max_length=307"), HasSubstr("307mm"));
  EXPECT_THAT(refusal(job + " --set life.max_length=307mm"), HasSubstr("life.estimator_unit"));
}

TEST(LifeHistory, TheCatchCurveRecoversAKnownMortality) {
  const auto age = [](double length) { return -std::log(1 - length / 307) / 0.3206; };
  std::string table = "lower,upper,count\n";
  for (int lower = 100; lower < 300; lower += 5)
    table += fmt::format("{},{},{}\n", lower, lower + 5,
                         1e4 * (std::exp(-0.42 * age(lower)) - std::exp(-0.42 * age(lower + 5))));
  const Scratch scratch;
  const std::string job = "data-poor catch-curve --set life.growth=0.3206 --set life.max_length=307mm " +
                          scratch.write("a.csv", table);
  EXPECT_THAT(refusal(job), HasSubstr("has no unit"));
  EXPECT_NEAR(number(shoal_json(job + " --set catch_curve.unit=mm")["Z"]), 0.42, 0.002);
}

TEST(LifeHistory, WithBalancedSitesTheTrendIsTheLeastSquaresSlope) {
  const Json rows = csv_rows(example("samples"));
  const Json trend = shoal_json("data-poor trend --response catch_rate " + example("samples"))["trends"][0];
  EXPECT_NEAR(number(trend["slope"]), least_squares(numbers(rows, "year"), numbers(rows, "catch_rate")).slope,
              1e-9);
  EXPECT_LT(trend["p"], 0.01);
}

TEST(LifeHistory, TheCatchCurveAndTheTrendMatchTheReference) {
  SHOAL_NEEDS_SHARED();
  const std::string curve =
      "data-poor catch-curve --set life.growth=0.3206 --set life.max_length=307mm --set "
      "catch_curve.from=100mm " +
      shared_path("reference/data-poor/catch_curve_synthetic.csv");
  EXPECT_NEAR(number(shoal_json(curve)["Z"]), 0.479821, 1e-6);
  EXPECT_NEAR(number(shoal_json(curve + " --set catch_curve.per_time=false")["Z"]), 0.104285, 1e-6);
  const Json trend =
      shoal_json("data-poor trend " + shared_path("reference/data-poor/trend_synthetic.csv"))["trends"][0];
  const std::map<std::string, double> lme4{{"intercept", 5.647149},        {"slope", -0.230169},
                                           {"slope_se", 0.087113},         {"site_sd", 0.366550},
                                           {"residual_sd", 0.964165},      {"log_likelihood", -80.106270},
                                           {"likelihood_ratio", 6.526562}, {"p", 0.010628}};
  for (const auto& [key, value] : lme4) EXPECT_NEAR(number(trend[key]), value, 1e-4) << key;
}

}  // namespace
}  // namespace shoal::test
