#include "kernels/reference/attempt.hpp"

#include <set>

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

kernels::Experiment two_centres() {
  kernels::Experiment experiment;
  experiment.null.years = 32;
  experiment.null.colour_width = 0.3;
  experiment.null.sigma_width = 0.02;
  experiment.centres = {{2, 0.2, 0.3}, {4, 0.4, 0.7}};
  return experiment;
}

std::vector<double> draws_of(const kernels::Experiment& experiment, double kernels::KernelCentre::*field,
                             bool one_replicate = false) {
  constexpr std::uint32_t draws = 20000;
  std::vector<double> values;
  values.reserve(draws);
  for (std::uint32_t i = 0; i < draws; ++i) {
    values.push_back(kernels::reference::make_attempt(experiment, {one_replicate ? 2 : i, i, 0}).drawn.*
                     field);
  }
  return values;
}

TEST(Density, HasTheMomentsOfItsCentresPlusTheKernel) {
  const std::vector<double> betas = draws_of(two_centres(), &kernels::KernelCentre::colour);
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
  const std::vector<double> betas = draws_of(experiment, &kernels::KernelCentre::colour);
  EXPECT_NEAR(static_cast<double>(std::count(betas.begin(), betas.end(), 0.0)) / 20000, 0.5, 0.015);
  // The mean of a half-normal.
  EXPECT_NEAR(mean(draws_of(experiment, &kernels::KernelCentre::sigma)), 0.02 * 0.797885, 0.0004);
}

TEST(Density, AResampleIsFixedWithinAReplicate) {
  kernels::Experiment experiment = two_centres();
  experiment.null.colour_width = 0;
  experiment.null.resample = true;
  experiment.centres.clear();
  for (int i = 0; i < 100; ++i) experiment.centres.push_back({0.01 * i, 0.2});
  const auto distinct = [&](bool one_replicate) {
    const std::vector<double> betas = draws_of(experiment, &kernels::KernelCentre::colour, one_replicate);
    return std::set<double>(betas.begin(), betas.end()).size();
  };
  EXPECT_THAT(distinct(true), AllOf(::testing::Gt(50), ::testing::Lt(76)));  // 63 are expected.
  EXPECT_EQ(distinct(false), 100);
}

TEST(Production, KeepsItsFloorAndItsMean) {
  const kernels::Experiment experiment =
      embedded_experiment({"model=production", "fixed.beta=1", "fixed.sigma=2.5", "fixed.mortality=0.4"});
  const auto attempt = kernels::reference::make_attempt(experiment, {});
  EXPECT_NEAR(mean(attempt.trajectory.production), 0.4, 1e-12);
  EXPECT_DOUBLE_EQ(quantile(attempt.trajectory.production, 0), 0.01);
}

TEST(Redraw, ASlotKeepsItsSigmaAndMortalityFor256AttemptsButNotItsColour) {
  const kernels::Experiment experiment = embedded_experiment({"preset=production", "redraw=colour"});
  const auto drawn = [&](std::uint32_t attempt) {
    return kernels::reference::make_attempt(experiment, {7, 3, attempt}).drawn;
  };
  std::set<double> colours;
  for (const std::uint32_t attempt : {1, 2, 100, 255}) {
    EXPECT_EQ(drawn(attempt).sigma, drawn(0).sigma);
    EXPECT_EQ(drawn(attempt).mortality, drawn(0).mortality);
    EXPECT_EQ(drawn(256 + attempt).sigma, drawn(256).sigma);
    colours.insert(drawn(attempt).colour);
  }
  EXPECT_GT(colours.size(), 2);
  EXPECT_NE(drawn(256).sigma, drawn(0).sigma);
  EXPECT_NE(drawn(256).mortality, drawn(0).mortality);
}

TEST(Density, ADrawnPhiIsNeverNegativeNorNearOne) {
  const kernels::Experiment experiment = embedded_experiment({"preset=production", "noise=ar1", "years=120"});
  const std::vector<double> phis = draws_of(experiment, &kernels::KernelCentre::colour);
  EXPECT_EQ(quantile(phis, 0), 0);
  EXPECT_THAT(quantile(phis, 1), AllOf(::testing::Gt(0.97), ::testing::Lt(0.98)));
}

}  // namespace
}  // namespace shoal::test
