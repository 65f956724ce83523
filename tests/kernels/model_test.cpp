#include "kernels/reference/attempt.hpp"
#include "kernels/reference/harvest.hpp"
#include "kernels/reference/window.hpp"
#include "kernels/series/definitions.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using kernels::State;

kernels::Experiment two_centres() {
  kernels::Experiment experiment;
  experiment.null.years = 32;
  experiment.null.beta_width = 0.3;
  experiment.null.sigma_width = 0.02;
  experiment.centres = {{2, 0.2, 0.3}, {4, 0.4, 0.7}};
  return experiment;
}

std::vector<double> draws_of(const kernels::Experiment& experiment, double kernels::KernelCentre::*field,
                             bool one_replicate = false) {
  std::vector<double> values;
  for (std::uint32_t i = 0; i < 20000; ++i) {
    values.push_back(kernels::reference::make_attempt(experiment, {one_replicate ? 2 : i, i, 0}).drawn.*
                     field);
  }
  return values;
}

TEST(Density, HasTheMomentsOfItsCentresPlusTheKernel) {
  const std::vector<double> betas = draws_of(two_centres(), &kernels::KernelCentre::beta);
  const std::vector<double> sigmas = draws_of(two_centres(), &kernels::KernelCentre::sigma);
  EXPECT_NEAR(mean(betas), 3, 0.03);
  EXPECT_NEAR(standard_deviation(betas), std::hypot(1, 0.3), 0.01);
  EXPECT_NEAR(mean(sigmas), 0.3, 0.003);
  EXPECT_NEAR(standard_deviation(sigmas), std::hypot(0.1, 0.02), 0.001);
  EXPECT_NEAR(least_squares(betas, sigmas).slope, 0.1 / (1 + 0.09), 0.002);
}

TEST(Density, RedrawsOutsideItsLimitsAndThenZeroesANegativeBeta) {
  kernels::Experiment experiment = two_centres();
  experiment.centres = {{0, 0}};
  const std::vector<double> betas = draws_of(experiment, &kernels::KernelCentre::beta);
  EXPECT_NEAR(static_cast<double>(std::count(betas.begin(), betas.end(), 0.0)) / 20000, 0.5, 0.015);
  // The mean of a half-normal.
  EXPECT_NEAR(mean(draws_of(experiment, &kernels::KernelCentre::sigma)), 0.02 * 0.797885, 0.0004);
}

TEST(Density, AResampleIsFixedWithinAReplicate) {
  kernels::Experiment experiment = two_centres();
  experiment.null.beta_width = 0;
  experiment.null.resample = true;
  experiment.centres.clear();
  for (int i = 0; i < 100; ++i) experiment.centres.push_back({0.01 * i, 0.2});
  const auto distinct = [&](bool one_replicate) {
    const std::vector<double> betas = draws_of(experiment, &kernels::KernelCentre::beta, one_replicate);
    return std::set<double>(betas.begin(), betas.end()).size();
  };
  EXPECT_THAT(distinct(true), AllOf(::testing::Gt(50), ::testing::Lt(76)));  // 63 are expected.
  EXPECT_EQ(distinct(false), 100);
}

TEST(Production, KeepsItsFloorAndItsMean) {
  const kernels::Experiment experiment =
      embedded_experiment({"model=production", "fixed.beta=1", "fixed.sigma=2.5", "fixed.mortality=0.4"});
  const auto attempt = kernels::reference::make_attempt(experiment, {});
  EXPECT_NEAR(mean(attempt.production), 0.4, 1e-12);
  EXPECT_DOUBLE_EQ(quantile(attempt.production, 0), 0.01);
}

TEST(Window, RecoveryCountsFromTheFirstMinimumAndAcrossGaps) {
  EXPECT_EQ(kernels::years_to_recover(std::vector<double>{2, 0.1, missing, 0.1, 1, 3}, 1), 3);
  EXPECT_FALSE(present(kernels::years_to_recover(std::vector<double>{2, 0.1, 0.9}, 1)));
}

TEST(Harvest, RateZeroLeavesTheUnfishedSeriesExactly) {
  const kernels::Experiment experiment = embedded_harvest({});
  kernels::Rejections rejected{};
  const auto attempt = kernels::reference::first_accepted(experiment, 0, 0, rejected);
  const std::vector<double> sight(attempt.levels.size(), 1.3);
  EXPECT_EQ(
      kernels::reference::harvest_path(attempt.production, attempt.drawn.mortality, sight, {}, {}).biomass,
      attempt.levels);
}

TEST(Harvest, AConstantRateSettlesAtMOverMPlusF) {
  const auto path = kernels::reference::harvest_path(
      std::vector<double>(200, 0.4), 0.4, std::vector<double>(200, 1), {RuleKind::constant, 0.25}, {0});
  EXPECT_NEAR(path.biomass.back(), 0.4 / 0.65, 1e-12);
}

TEST(Harvest, EachRuleSetsItsQuotaFromWhatIsSeen) {
  const auto quota = [](RuleKind kind, double seen) {
    return kernels::reference::harvest_path(std::vector<double>{0.4}, 0.4, std::vector<double>{seen},
                                            {kind, 0.5, 0.4, 0.8}, {})
        .quota[0];
  };
  EXPECT_DOUBLE_EQ(quota(RuleKind::closure, 0.4), 0);
  EXPECT_DOUBLE_EQ(quota(RuleKind::closure, 0.6), 0.3);
  EXPECT_DOUBLE_EQ(quota(RuleKind::ramp, 0.6), 0.15);
  EXPECT_DOUBLE_EQ(quota(RuleKind::ramp, 1), 0.5);
  EXPECT_DOUBLE_EQ(quota(RuleKind::escapement, 0.6), 0.1);
}

std::vector<State> states_of(const std::vector<double>& biomass, int generation, int lookback = 10) {
  std::vector<State> states;
  for (const auto& year :
       kernels::process_states(biomass, {kernels::Family::process, 0.3, generation, lookback}))
    states.push_back(year.state);
  return states;
}

TEST(ProcessDefinition, AFallOfExactlySeventyPercentThatLastsIsACollapse) {
  using enum State;
  EXPECT_THAT(states_of({100, 30, 30, 30, 90, 90, 20, 20}, 2),
              ::testing::ElementsAre(not_collapsed, collapsed, collapsed, potentially_recovered,
                                     potentially_recovered, potentially_recovered, collapsed, not_evaluable));
}

TEST(ProcessDefinition, TellsShortAndSlowFallsFromCollapses) {
  EXPECT_EQ(states_of({100, 20, 100, 100}, 2)[1], State::temporary_fluctuation);
  EXPECT_EQ(states_of({100, 70, 50, 35, 25}, 1, 2)[4], State::gradual_depletion);
  EXPECT_EQ(states_of({100, 20, missing, 20}, 2)[1], State::not_evaluable);
}

}  // namespace
}  // namespace shoal::test
