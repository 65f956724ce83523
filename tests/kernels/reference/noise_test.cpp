#include "kernels/reference/noise.hpp"

#include "host/analyses/fit/variability.hpp"
#include "kernels/series/periodogram.hpp"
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
      const std::vector<double> noise = reference::make_noise(null, {replicate, 0, 0}, {.beta = beta});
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
  const std::vector<double> noise = reference::make_noise(null, {}, {.beta = 0});
  for (std::size_t t = 3; t < noise.size(); t += 2) EXPECT_NEAR(noise[t], noise[1], 1e-12);
}

}  // namespace
}  // namespace shoal::test
