#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/group_difference.hpp"
#include "host/analyses/randomization/studies.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

/// Short series, which are quick to test.
const Names short_series{"fixed.length=40", "years=64"};

/// Unfished stocks from one null, divided into groups of these sizes.
Dataset alike_groups(const std::vector<int>& sizes, std::uint64_t seed, const Names& null = short_series) {
  kernels::Experiment truth = embedded_experiment(null);
  truth.null.slots = std::accumulate(sizes.begin(), sizes.end(), 0);
  Dataset data{.stocks = StudyMaker().unfished_stocks(truth, seed, Team())};
  // They end in 2047, which as real data would be a projection.
  for (Stock& stock : data.stocks) stock.first_year -= 100;
  auto stock = data.stocks.begin();
  for (std::size_t group = 0; group < sizes.size(); ++group) {
    for (int i = 0; i < sizes[group]; ++i, ++stock) stock->attributes["sea"] = fmt::format("sea {}", group);
  }
  return data;
}

RunResult run_groups(const Dataset& data, Names assignments) {
  assignments.insert(assignments.end(), {"group=sea", "years=64"});
  return run(data, settings_with<RunSettings>(assignments));
}

TEST(Groups, QIsCochrans) {
  // The weights are 1 and 1/4, so the common effect is 0.6.
  EXPECT_DOUBLE_EQ(cochran_q({{.effect = 0, .sd = 1}, {.effect = 3, .sd = 2}}), 0.6 * 0.6 + 1.2 * 1.2);
}

/// The difference between groups that do not differ, in each of many sets of data.
std::vector<GroupDifference> null_differences(int data_sets, const std::vector<int>& sizes,
                                              const Names& truth, const Names& test) {
  std::vector<GroupDifference> differences;
  auto settings = settings_with<RunSettings>(test);
  settings.group = "sea";
  settings.null.replicates = 99;
  for (int seed = 1; seed <= data_sets; ++seed) {
    settings.null.seed = data_sets + seed;
    differences.push_back(run(alike_groups(sizes, seed, truth), settings).group_difference);
  }
  return differences;
}

TEST(Groups, TheirPIsUniformWhenTheyShareAKnownNull) {
  const Names known{"fixed.beta=0.5", "fixed.sigma=0.15", "fixed.length=30", "years=64"};
  expect_uniform(column_of(null_differences(400, {3, 8, 20}, known, known), &GroupDifference::p), 100);
}

TEST(Groups, TheirPIsUniformWhenEachIsFittedToStocksLikeTheForageOnes) {
  expect_uniform(column_of(null_differences(200, {28, 27}, {}, {}), &GroupDifference::p), 100);
}

TEST(Groups, InSmallOnesTheNominalPIsTooLargeAndTheCalibratedOneUniform) {
  const std::vector<GroupDifference> differences = null_differences(
      120, {8, 8, 8}, short_series, {"years=64", "calibrate=true", "studies=19", "study_replicates=39"});
  EXPECT_GT(mean(column_of(differences, &GroupDifference::p)), 0.55);
  expect_uniform(column_of(differences, &GroupDifference::calibrated_p), 20);
}

TEST(Groups, AFishedGroupIsToldFromAnUnfishedOne) {
  Dataset data = alike_groups({15, 15}, 1);
  // Three years of heavy catches, which the fit adds back, so that the natural variability stays as it was.
  for (Stock& stock : std::span(data.stocks).first(15)) {
    for (std::size_t year = 20; year < 23; ++year) {
      stock.exploitation[year] = 0.6 * stock.biomass[year + 1] / stock.biomass[year];
      for (double& later : std::span(stock.biomass).subspan(year + 1)) later *= 0.4;
    }
  }
  const RunResult result = run_groups(data, {"calibrate=true", "studies=99"});
  EXPECT_LT(result.groups.at(0).effect, result.groups.at(1).effect - 1);
  EXPECT_LT(result.group_difference.p, 0.01);
  EXPECT_LE(result.group_difference.calibrated_p, 0.02);
  EXPECT_EQ(result.group_difference.studies, 99);
  EXPECT_THAT(conclusion_of(output_of(result)), HasSubstr("The 2 groups of sea differ"));
}

TEST(Groups, EachIsFittedAloneOnItsOwnDrawsBesideThePooledTest) {
  Dataset data = alike_groups({8}, 1);
  for (Stock twin : std::vector(data.stocks)) {
    twin.name += " again";
    twin.attributes["sea"] = "twin";
    data.stocks.push_back(twin);
  }
  const RunResult result = run_groups(data, {});
  EXPECT_EQ(all_fields(result.statistics),
            all_fields(run(data, settings_with<RunSettings>({"years=64"})).statistics));
  const TestedStatistic& first = result.groups.at(0).statistics[0];
  const TestedStatistic& second = result.groups.at(1).statistics[0];
  EXPECT_EQ(result.groups[0].stocks, 8);
  EXPECT_EQ(first.observed, second.observed);
  EXPECT_NE(first.null_mean, second.null_mean);
  EXPECT_NEAR(first.null_mean, second.null_mean,
              4 * std::hypot(first.null_mean_error, second.null_mean_error));
  EXPECT_GT(result.group_difference.p, 0.8);
}

TEST(Groups, WhatCannotBeGroupedIsNamed) {
  Dataset data = alike_groups({8, 3, 1}, 1);
  data.stocks.back().attributes.clear();
  const RunResult result = run_groups(data, {"replicates=20"});
  EXPECT_EQ(result.groups.size(), 1);
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("simulated 12"), HasSubstr("sea 1 (3 of its 3 stocks")));
  EXPECT_THAT(conclusion_of(output_of(result)), HasSubstr("cannot be compared: fewer than two"));
  EXPECT_THAT(error_of([] { run_groups(alike_groups({3, 4}, 1), {}); }), HasSubstr("no group of \"sea\""));
  EXPECT_THAT(error_of([] { run_groups(example_series(), {}); }),
              HasSubstr("no stock has a value of \"sea\""));
}

TEST(Groups, AMedianMinimumOfZeroHasNoEffectButKeepsItsP) {
  Dataset data = alike_groups({6, 6}, 1);
  for (Stock& stock : std::span(data.stocks).first(6)) stock.biomass.back() = 0;
  const RunResult result = run_groups(data, {"replicates=99"});
  EXPECT_EQ(result.groups.at(0).statistics[0].p, 0.01);
  EXPECT_THAT(result.group_difference.not_available, HasSubstr("is 0"));
}

}  // namespace
}  // namespace shoal::test
