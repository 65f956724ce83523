#include "shoal/calibrate.hpp"

#include "host/core/inference.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Calibrate, IsExactWhenTheNullIsKnownAndNotFitted) {
  const auto settings = settings_with<CalibrateSettings>(
      {"studies=400", "replicates=99", "fixed.beta=0.5", "fixed.sigma=0.1", "fixed.length=30", "years=64"});
  const CalibratedStatistic minimum =
      calibrate(example_series(), settings).statistics[statistic::median_minimum];
  EXPECT_NEAR(minimum.false_positive_rate, 0.05, 3 * share_error(0.05, 400));
  EXPECT_LT(minimum.false_positive_low, minimum.false_positive_rate);
}

TEST(Calibrate, AgreesWithTheMethodPageOnTheForageStocks) {
  SHOAL_NEEDS_SHARED();
  const CalibrateResult result =
      calibrate(read_stocks({forage()}), settings_with<CalibrateSettings>({"studies=500", "replicates=199"}));
  for (const auto& [index, rate] :
       {std::pair(statistic::median_minimum, 0.32), {statistic::share_collapsed, 0.22}}) {
    EXPECT_NEAR(result.statistics[index].false_positive_rate, rate,
                3 * std::hypot(share_error(rate, 500), share_error(rate, 1000)));
    EXPECT_LT(result.statistics[index].calibrated_p, 0.015);
  }
}

}  // namespace
}  // namespace shoal::test
