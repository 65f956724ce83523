#include "host/stats/quantiles.hpp"

#include "kernels/stream.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

TEST(FloatQuantiles, EqualThoseOfASort) {
  const std::vector<double> shares{0, 0.05, 0.5, 0.501, 0.95, 1};
  kernels::RandomStream stream(1, kernels::Purpose::nature);
  const std::vector<std::function<double(int)>> samples{
      [&](int /*i*/) { return stream.normal(); }, [&](int /*i*/) { return std::exp(12 * stream.normal()); },
      [&](int /*i*/) { return stream.below(3); }, [](int /*i*/) { return 7; },
      // In these two, the first values span none of the later ones.
      [](int i) { return i; }, [](int i) { return -i; }};
  for (const int count : {1, 2, 255, 5000}) {
    for (const auto& sample : samples) {
      std::vector<float> values(count);
      for (int i = 0; i < count; ++i) values[i] = static_cast<float>(sample(i));
      const std::vector<double> found = float_quantiles(values, shares);
      for (std::size_t i = 0; i < shares.size(); ++i)
        EXPECT_THAT(found.at(i), within(1e-12, quantile({values.begin(), values.end()}, shares[i]))) << count;
    }
  }
}

TEST(WeightedQuantiles, AreTheLeastValuesWhoseWeightReachesEachShare) {
  const std::vector<double> shares{0.1, 0.11, 0.5, 1};
  // The outlier puts all the others in one bin.
  EXPECT_THAT(weighted_quantiles(std::vector{3.0, 1.0, 1e9, 2.0}, std::vector{4.0, 1.0, 1.0, 4.0}, shares),
              ElementsAre(1, 2, 2, 1e9));
  EXPECT_THAT(weighted_quantiles(std::vector{7.0, 7.0}, std::vector{1.0, 2.0}, shares),
              ElementsAre(7, 7, 7, 7));
}

TEST(QuantileRegression, AgreesWithQuantreg) {
  const Json fish = csv_rows(example("fish"));
  // coef(rq(length_cm ~ x, tau)). The ages are full of ties.
  for (const auto& [x, tau, intercept, slope] : {std::tuple("weight_g", 0.025, 10.6538363578, 0.0312002547),
                                                 {"weight_g", 0.5, 24.03673152848, 0.02270163565},
                                                 {"weight_g", 0.975, 26.04871024293, 0.02379163536},
                                                 {"age", 0.1, 11.5, 3.3},
                                                 {"age", 0.6, 22.9, 2.766666667}}) {
    const Line line = quantile_line(numbers(fish, x), numbers(fish, "length_cm"), tau);
    EXPECT_THAT(line.intercept, within(1e-8, intercept)) << x << tau;
    EXPECT_THAT(line.slope, within(1e-8, slope)) << x << tau;
  }
}

TEST(QuantileRegression, BeatsTheLineThroughAnyTwoPointsOfAGrid) {
  kernels::RandomStream random(3, kernels::Purpose::resample);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<double> x{0, 1};
    std::vector<double> y{1, 1};
    for (int i = 0; i < 10; ++i) {
      x.push_back(random.below(4));
      y.push_back(random.below(4));
    }
    const double share = random.uniform();
    const auto loss = [&](const Line& line) {
      double total = 0;
      for (std::size_t i = 0; i < x.size(); ++i)
        total += std::max(share * (y[i] - line.at(x[i])), (share - 1) * (y[i] - line.at(x[i])));
      return total;
    };
    double least = infinity;
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const double slope = (y[i] - y[j]) / (x[i] - x[j]);
        if (x[i] != x[j]) least = std::min(least, loss({y[i] - slope * x[i], slope}));
      }
    }
    EXPECT_NEAR(loss(quantile_line(x, y, share)), least, 1e-9) << trial;
  }
}

}  // namespace
}  // namespace shoal::test
