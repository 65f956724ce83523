#include "kernels/reference/harvest.hpp"

#include "kernels/reference/attempt.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Harvest, RateZeroLeavesTheUnfishedSeriesExactly) {
  const kernels::Experiment experiment = embedded_harvest({});
  kernels::Rejections rejected{};
  const auto attempt = kernels::reference::first_accepted(experiment, 0, 0, rejected);
  const std::vector<double> errors(attempt.trajectory.levels.size(), 1.3);
  EXPECT_EQ(
      kernels::reference::harvest_path(attempt.trajectory.production, attempt.drawn.mortality, errors, {}, {})
          .biomass,
      attempt.trajectory.levels);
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

}  // namespace
}  // namespace shoal::test
