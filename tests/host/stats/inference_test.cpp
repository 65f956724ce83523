#include "host/stats/inference.hpp"

#include "host/stats/distributions.hpp"
#include "kernels/stream.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

constexpr std::size_t curve_points = 12;

/// Cumulative counts of 400 uniform values.
void add_curve(std::vector<std::uint32_t>& curves, kernels::RandomStream& random, double power = 1) {
  std::array<std::uint32_t, curve_points> counts{};
  for (int i = 0; i < 400; ++i)
    ++counts[static_cast<std::size_t>(std::pow(random.uniform(), power) * curve_points)];
  std::partial_sum(counts.begin(), counts.end(), std::back_inserter(curves));
}

TEST(GlobalEnvelope, PIsUniformUnderTheNullAndMatchesTheEnvelope) {
  constexpr std::uint32_t trials = 600;
  std::vector<double> p;
  for (std::uint32_t trial = 0; trial < trials; ++trial) {
    kernels::RandomStream random(1, kernels::Purpose::phases, {trial, 0, 0});
    std::vector<std::uint32_t> curves;
    for (int curve = 0; curve < 40; ++curve) add_curve(curves, random);
    const Envelope envelope = global_envelope(curves, curve_points, 0.1);
    bool leaves = false;
    for (std::size_t point = 0; point < curve_points; ++point)
      leaves |= curves[point] < envelope.low[point] || curves[point] > envelope.high[point];
    EXPECT_TRUE(!leaves || envelope.p <= 0.1);
    p.push_back(envelope.p);
  }
  for (const double level : {0.05, 0.25, 0.5, 0.75}) {
    const auto below = static_cast<double>(
        std::count_if(p.begin(), p.end(), [&](double each) { return each <= level + 1e-12; }));
    EXPECT_NEAR(below / trials, level, 3.5 * binomial_standard_error(level, trials));
  }
}

TEST(GlobalEnvelope, FindsACurveFromAnotherDistribution) {
  kernels::RandomStream random(2, kernels::Purpose::phases);
  std::vector<std::uint32_t> curves;
  for (int curve = 0; curve < 200; ++curve) add_curve(curves, random, curve == 0 ? 1.5 : 1);
  const Envelope envelope = global_envelope(curves, curve_points, 0.05);
  EXPECT_EQ(envelope.p, 1.0 / 200);
  EXPECT_GT(curves[4], envelope.high[4]);
}

// Expected values are R's p.adjust, t.test, binom.test and quantile.
TEST(Inference, GivesKnownAnswers) {
  EXPECT_THAT(benjamini_hochberg(std::vector<double>{0.04, missing, 0.01, 0.03, 0.5}),
              ::testing::Pointwise(::testing::NanSensitiveDoubleNear(1e-12),
                                   std::vector<double>{0.16 / 3, missing, 0.04, 0.16 / 3, 0.5}));
  EXPECT_NEAR(welch_p(std::vector<double>{1, 2, 3, 4}, std::vector<double>{3, 6, 9}), 0.1701714, 1e-6);
  EXPECT_NEAR(clopper_pearson_interval(3, 20).second, 0.3789268, 1e-6);
  EXPECT_DOUBLE_EQ(quantile({7, 1, 3, 5}, 0.9), 6.4);
  EXPECT_DOUBLE_EQ(theil_sen_slope(std::vector<double>{0, 1, 2, 3, 4}, std::vector<double>{0, 2, 4, 6, 100}),
                   2);
}

}  // namespace
}  // namespace shoal::test
