#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/group_difference.hpp"
#include "host/analyses/randomization/studies.hpp"
#include "host/core/inference.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

/// Unfished stocks from the null that was fitted to the forage stocks, dealt to groups of these sizes.
Dataset alike_groups(const std::vector<int>& sizes, std::uint64_t seed) {
  kernels::Experiment truth = embedded_experiment({"fixed.length=40", "years=60"});
  truth.null.slots = std::accumulate(sizes.begin(), sizes.end(), 0);
  Dataset data{.stocks = unfished_stocks(truth, seed, Team())};
  auto stock = data.stocks.begin();
  for (std::size_t group = 0; group < sizes.size(); ++group) {
    for (int i = 0; i < sizes[group]; ++i, ++stock) stock->attributes["sea"] = fmt::format("sea {}", group);
  }
  return data;
}

RunResult run_groups(const Dataset& data, Names assignments) {
  assignments.insert(assignments.end(), {"group=sea", "years=60"});
  return run(data, settings_with<RunSettings>(assignments));
}

TEST(Groups, QIsCochrans) {
  // The weights are 1 and 1/4, so the common effect is 0.6.
  EXPECT_DOUBLE_EQ(cochran_q({{.effect = 0, .sd = 1}, {.effect = 3, .sd = 2}}), 0.6 * 0.6 + 1.2 * 1.2);
}

TEST(Groups, ThePOfTheirDifferenceIsUniformWhenTheyDoNotDiffer) {
  constexpr int data_sets = 300;
  std::vector<double> p;
  for (int seed = 1; seed <= data_sets; ++seed) {
    const Names settings{"replicates=99", fmt::format("seed={}", data_sets + seed)};
    p.push_back(run_groups(alike_groups({10, 14, 20}, seed), settings).group_difference.p);
  }
  expect_uniform(p, 100);
  const double rejected = count_where(p, [](double each) { return each <= 0.05; });
  EXPECT_NEAR(rejected / data_sets, 0.05, 3 * share_error(0.05, data_sets));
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
            all_fields(run(data, settings_with<RunSettings>({"years=60"})).statistics));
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
