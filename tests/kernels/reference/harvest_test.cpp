#include "kernels/reference/harvest.hpp"

#include "host/analyses/fit/variability.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using kernels::HarvestRule;
using kernels::reference::harvest_path;
using kernels::reference::quota_for;
using kernels::reference::TrialSeries;

/// Steady production of M = 0.4, with no errors.
TrialSeries steady_series(std::size_t years) {
  return {0.4, std::vector<double>(years, 0.4), std::vector<double>(years, 1), std::vector<double>(years, 1)};
}

TrialSeries first_series(const kernels::Experiment& experiment,
                         kernels::reference::Attempt* attempt = nullptr) {
  kernels::Rejections rejected{};
  const auto accepted = kernels::reference::first_accepted(experiment, 0, 0, rejected);
  if (attempt != nullptr) *attempt = accepted;
  return kernels::reference::trial_series(experiment, 0, accepted);
}

TEST(Harvest, RateZeroLeavesTheUnfishedSeriesExactly) {
  kernels::reference::Attempt attempt;
  const TrialSeries series = first_series(embedded_harvest({}), &attempt);
  EXPECT_EQ(harvest_path({.rules = {{}}}, 0, series).biomass, attempt.trajectory.levels);
}

TEST(Harvest, AConstantRateSettlesAtMOverMPlusF) {
  const auto path =
      harvest_path({.settings = {.lag = 0}, .rules = {{RuleKind::constant, 0.25}}}, 0, steady_series(200));
  EXPECT_NEAR(path.biomass.back(), 0.4 / 0.65, 1e-12);
}

TEST(Harvest, EachRuleSetsItsQuotaFromTheEstimate) {
  const auto quota = [](RuleKind kind, double estimate) {
    return quota_for({kind, 0.5, 0.4, 0.8, 0.07}, estimate);
  };
  EXPECT_DOUBLE_EQ(quota(RuleKind::closure, 0.4), 0);
  EXPECT_DOUBLE_EQ(quota(RuleKind::closure, 0.6), 0.3);
  EXPECT_DOUBLE_EQ(quota(RuleKind::ramp, 0.6), 0.15);
  EXPECT_DOUBLE_EQ(quota(RuleKind::ramp, 1), 0.5);
  EXPECT_DOUBLE_EQ(quota(RuleKind::escapement, 0.6), 0.1);
  EXPECT_DOUBLE_EQ(quota(RuleKind::fixed_catch, 0.01), 0.07);
}

TEST(Harvest, TheLimitsOnTheQuotaApplyInOrder) {
  HarvestRule rule{.kind = RuleKind::closure, .rate = 0.5, .limit = 0.4, .max_rate = 0.2, .max_change = 0.1};
  EXPECT_DOUBLE_EQ(quota_for(rule, 1), 0.2);
  EXPECT_DOUBLE_EQ(quota_for(rule, 1, {.estimate = 1, .quota = 0.1}), 0.11);
  EXPECT_DOUBLE_EQ(quota_for(rule, 1, {.estimate = 1, .quota = 0.4}),
                   0.36);  // over max_rate, which comes first
  rule.max_quota = 0.3;
  rule.min_quota = 0.12;
  EXPECT_DOUBLE_EQ(quota_for(rule, 1, {.estimate = 1, .quota = 0.4}), 0.3);
  EXPECT_DOUBLE_EQ(quota_for(rule, 1, {.estimate = 1, .quota = 0.1}), 0);
}

TEST(Harvest, TheLimitOnChangeIsWaivedAfterAClosureAndAtOrBelowTheLimit) {
  const HarvestRule rule{.kind = RuleKind::closure, .rate = 0.5, .limit = 0.4, .max_change = 0.1};
  EXPECT_DOUBLE_EQ(quota_for(rule, 1, {.estimate = 1, .quota = 0}), 0.5);
  EXPECT_DOUBLE_EQ(quota_for(rule, 1, {.estimate = 0.4, .quota = 0.1}), 0.5);
  EXPECT_DOUBLE_EQ(quota_for(rule, 0.4, {.estimate = 1, .quota = 0.1}), 0);
}

TEST(Harvest, InertiaAveragesTheLogarithmsOfTheLaggedBiomass) {
  const auto path = harvest_path(
      {.settings = {.lag = 1, .inertia = 0.75, .start_biomass = 0.5}, .rules = {{RuleKind::constant, 0.1}}},
      0, steady_series(3));
  EXPECT_THAT(path.quota,
              Pointwise(DoubleNear(1e-12), {0.05, 0.05, 0.1 * std::pow(0.5, 0.75) * std::pow(0.65, 0.25)}));
}

TEST(Harvest, TheErrorsHaveTheirMeansSpreadsAndAutocorrelation) {
  const TrialSeries series =
      first_series(embedded_harvest({"years=2048", "risk.observation_sd=0.3", "risk.observation_phi=0.6",
                                     "risk.observation_bias=2", "risk.catch_sd=0.1"}));
  const auto logs = [](const std::vector<double>& errors) {
    return column_of(errors, [](double error) { return std::log(error); });
  };
  // Each allowance is four standard errors.
  EXPECT_NEAR(mean(series.observation), 2, 0.11);
  EXPECT_NEAR(standard_deviation(logs(series.observation)), 0.3, 0.028);
  EXPECT_NEAR(lag_one_phi(logs(series.observation)), 0.6, 0.071);
  EXPECT_NEAR(mean(series.implementation), 1, 0.009);
  EXPECT_NEAR(standard_deviation(logs(series.implementation)), 0.1, 0.0063);
  EXPECT_NEAR(lag_one_phi(logs(series.implementation)), 0, 0.089);
}

TEST(Harvest, TheMeasuresCoverOnlyTheLastYears) {
  const kernels::reference::HarvestPath path{.biomass = {0.01, 1, 0.2, 0.1, 0.5, 0.7},
                                             .quota = {0, 0, 0, 1, 0, 1},
                                             .catches = {9, 0, 0, 0.4, 0, 0.1}};
  EXPECT_THAT(kernels::reference::path_yields(path, {.horizon = 5}),
              Pointwise(DoubleNear(1e-12), {0.1, 0.225, 0.6, 0.1, 1.0, 0.4, 0.5, 2.0}));
}

}  // namespace
}  // namespace shoal::test
