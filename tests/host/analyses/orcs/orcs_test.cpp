#include "host/analyses/orcs/orcs.hpp"

#include "host/analyses/common/catch_series.hpp"
#include "host/core/embedded.hpp"
#include "tests/support/json.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

std::string orcs_data(const std::string& name) { return shared_path("data/orcs/" + name + ".csv"); }

Json expected_rows(const std::string& name) {
  return csv_rows(shared_path("reference/data-poor/" + name + ".csv"));
}

constexpr auto class_names = names_of(Exploitation());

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
  EXPECT_DOUBLE_EQ(original_score(stock), 29.5 / 14);
  stock.scores[12] = 3;
  EXPECT_DOUBLE_EQ(original_score(stock), 29.0 / 13);
  const auto statistics = catch_statistics({10, 10, 10, 10, 10});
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
  const BoostedModel model(examples, {.iterations = 300, .learning_rate = 0.05});
  for (int i = 0; i < 3; ++i)
    EXPECT_GT(BoostedModel(model.stored_trees()).probabilities(examples[i].predictors)[i], 0.99);
  EXPECT_NEAR(model.influence[4], 100, 1e-6);
}

TEST(Orcs, BoostingWithoutBaggingMatchesGbm) {
  SHOAL_NEEDS_SHARED();
  std::vector<Example> examples;
  for (const ScoredStock& stock : read_training_stocks(orcs_data("scored_stocks")).stocks)
    examples.push_back({predictors_of(stock), static_cast<int>(stock.status.value_or(Exploitation::fully))});
  const Json expected = expected_rows("orcs_no_bagging");
  for (const int iterations : {1, 100, 3000}) {
    const BoostedModel model(examples, {.iterations = iterations, .bag = 1});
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
  const Json stocks =
      json_of(orcs(read_scored_stocks(orcs_data("scored_stocks")), read_stocks({orcs_data("catch")})).stocks);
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
  const ScoredStocks scored = read_training_stocks(orcs_data("scored_stocks"));
  const TrainingResult result = train_orcs(scored, read_folds(orcs_data("cv_folds"), scored.stocks.size()));
  EXPECT_NEAR(result.training_skill.accuracy, 0.74, 0.02);
  EXPECT_NEAR(result.training_skill.kappa, 0.555, 0.035);
  EXPECT_NEAR(result.model.skill.accuracy, 0.57, 0.02);
  EXPECT_NEAR(result.model.skill.kappa, 0.255, 0.035);
  EXPECT_THAT(
      column_of(result.influence, &AttributeInfluence::influence),
      Pointwise(DoubleNear(1.5), numbers(expected_rows("orcs_influence"), "published_all_iterations")));
}

TEST(Orcs, CatchRulesMatchForEveryStock) {
  SHOAL_NEEDS_SHARED();
  const auto labels = by_key(json_of(status_plots(read_stocks({orcs_data("catch")})).stocks), "stock");
  const Json published = expected_rows("orcs_probabilities");
  std::map<std::string, std::vector<Named<double>>> statistics;
  for (const Stock& stock : read_stocks({orcs_data("catch")}).stocks)
    statistics[stock.name] = catch_statistics(catch_series(stock).values);
  for (const Json& row : expected_rows("catch_rules")) {
    const std::string name = text(row["assessid"]);
    const auto statistic = [&](const std::string& key) {
      return row_with(statistics.at(name), &Named<double>::name, key).value;
    };
    for (const char* key : {"ssp2002", "ssp2013"}) EXPECT_EQ(labels.at(name)[key], row[key]) << name;
    for (const char* key : {"p90_all", "p25_last10", "p10_all"})
      EXPECT_THAT(statistic(key), within(1e-6, number(row[key]))) << name;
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
        EXPECT_THAT(statistic(entry.key() + "_" + text(window["window"])),
                    within(1e-6, number(entry.value())));
      }
    }
  }
}

TEST(Orcs, TheTemplateWorksAndMistakesSayWhatToDo) {
  const Scratch scratch;
  const std::string blank(embedded_file("orcs/template.csv"));
  const auto filled = [&](const std::string& row) {
    return read_scored_stocks(scratch.write("a.csv", blank.substr(0, blank.find("my stock")) + row));
  };
  EXPECT_THAT(error_of([&] { filled("x,4,,,,,,,,,,,,,\n"); }),
              AllOf(HasSubstr("line 17"), HasSubstr("toa1"), HasSubstr("1, 2 or 3")));
  std::string catches = "year,catch\n";
  for (int t = 0; t < 20; ++t) catches += fmt::format("{},{}\n", 1990 + t, t < 5 ? 0 : 50);
  const OrcsResult result = orcs(filled("x,3,3,2,2,1,2,2,2,1.55,2,2,2,3,2\n"), read_text(catches),
                                 read_orcs_model(), {.weighted = true});
  EXPECT_THAT(result.warnings, Contains(AllOf(HasSubstr("statistic is zero"), HasSubstr("--from"))));
  EXPECT_THAT(output_of(result).text(), HasSubstr("cross-validated accuracy 5"));
}

}  // namespace
}  // namespace shoal::test
