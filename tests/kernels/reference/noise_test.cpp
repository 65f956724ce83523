#include "kernels/reference/noise.hpp"

#include "host/analyses/fit/variability.hpp"
#include "kernels/series/periodogram.hpp"
#include "kernels/series/stepwise_noise.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

namespace reference = kernels::reference;

TEST(Synthesis, BothExponentsRecoverBeta) {
  kernels::NullSettings null;
  for (const double beta : {0.0, 1.0, 2.0}) {
    std::vector<double> single;
    std::vector<double> segmented;
    for (std::uint32_t replicate = 0; replicate < 100; ++replicate) {
      const std::vector<double> noise = reference::make_noise(null, {replicate, 0, 0}, {.colour = beta});
      single.push_back(kernels::periodogram_exponent(noise));
      segmented.push_back(multiple_segment_exponent(noise, {}).beta);
    }
    EXPECT_NEAR(mean(single), beta, 0.06);
    // Extrapolating from windows of 8 to 64 leaves this estimator a bias of up to a fifth of β + 1.
    EXPECT_NEAR(mean(segmented), beta, 0.2 * (beta + 1));
  }
}

TEST(Synthesis, MirroredWhiteNoiseIsZeroInEverySecondYear) {
  kernels::NullSettings null;
  null.synthesis = Synthesis::mirrored;
  const std::vector<double> noise = reference::make_noise(null, {}, {.colour = 0});
  for (std::size_t t = 3; t < noise.size(); t += 2) EXPECT_NEAR(noise[t], noise[1], 1e-12);
}

double autocorrelation(const std::vector<double>& values, std::size_t lag) {
  const double centre = mean(values);
  double products = 0;
  for (std::size_t t = lag; t < values.size(); ++t)
    products += (values[t] - centre) * (values[t - lag] - centre);
  return products / static_cast<double>(values.size() - lag) / std::pow(standard_deviation(values), 2);
}

TEST(StepwiseNoise, TheFitRecoversPhiFromShortAr1Series) {
  constexpr std::uint32_t series = 4000;
  const kernels::NullSettings null{.years = 50, .noise = Noise::ar1};
  for (const double phi : {0.0, 0.3, 0.6}) {
    std::vector<double> fitted;
    fitted.reserve(series);
    for (std::uint32_t replicate = 0; replicate < series; ++replicate)
      fitted.push_back(lag_one_phi(reference::make_noise(null, {replicate, 0, 0}, {.colour = phi})));
    // Uncorrected, the bias would be (1 + 3φ)/50. The correction leaves about φ/50, as ρ sums one term fewer
    // above than below.
    const double error = standard_deviation(fitted) / std::sqrt(series);
    EXPECT_NEAR(mean(fitted), phi - phi / null.years, 4 * error) << phi;
  }
}

TEST(StepwiseNoise, BothKindsHavePhiAtLagOneAndRegimesRememberLonger) {
  constexpr double phi = 0.5;
  constexpr double regime_years = 10;
  const auto long_noise = [](Noise kind, double colour) {
    return reference::make_noise({.years = 400'000, .noise = kind, .regime_years = regime_years}, {},
                                 {.colour = colour});
  };
  const std::vector<double> ar1 = long_noise(Noise::ar1, phi);
  const std::vector<double> regimes = long_noise(Noise::regime, phi);
  EXPECT_NEAR(lag_one_phi(ar1), phi, 0.01);
  EXPECT_NEAR(lag_one_phi(regimes), phi, 0.01);
  EXPECT_NEAR(autocorrelation(ar1, 5), std::pow(phi, 5), 0.01);
  EXPECT_NEAR(autocorrelation(regimes, 5), phi * std::pow(1 - 1 / regime_years, 4), 0.01);
  EXPECT_NEAR(lag_one_phi(long_noise(Noise::regime, 0.95)), 0.9 * (1 - 1 / regime_years), 0.01);
}

TEST(StepwiseNoise, HasVarianceOneFromItsFirstYear) {
  std::vector<double> ar1;
  std::vector<double> regimes;
  for (std::uint32_t replicate = 0; replicate < 10'000; ++replicate) {
    ar1.push_back(kernels::ar1_noise(1, {replicate}, 2, 0.9).front());
    regimes.push_back(
        kernels::regime_noise(1, {replicate}, 2, {.level_share = 0.6, .mean_years = 15}).front());
  }
  EXPECT_NEAR(standard_deviation(ar1), 1, 0.03);
  EXPECT_NEAR(standard_deviation(regimes), 1, 0.03);
}

}  // namespace
}  // namespace shoal::test
