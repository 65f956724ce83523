#include <complex>
#include <numbers>

#include "kernels/cpu/probes.hpp"
#include "kernels/reference/noise.hpp"
#include "kernels/series/periodogram.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

namespace reference = kernels::reference;

TEST(Transform, TheVectorPowerSpectrumIsTheDirectDftAtEverySize) {
  kernels::RandomStream random(1, kernels::Purpose::phases);
  for (int size = 8; size <= 2048; size = kernels::smooth_length(size + 1)) {
    std::vector<float> values(size);
    for (float& value : values) value = static_cast<float>(random.normal());
    const std::vector<float> power = kernels::cpu::power(values, kernels::cpu::find_instruction_set());
    for (int k = 1; k <= size / 2; k += 1 + size / 100) {
      std::complex<double> bin = 0;
      for (int t = 0; t < size; ++t)
        bin += std::polar(1.0, -2 * std::numbers::pi * k * t / size) * static_cast<double>(values[t]);
      ASSERT_NEAR(power[k - 1] / (size % 2 == 0 ? 4 : 1), std::norm(bin), 1e-5 * size)
          << "size " << size << ", bin " << k;
    }
  }
}

/// Steps 1 to 3 of an attempt as a plain sum of cosines, standardised.
std::vector<double> direct_noise(const kernels::NullSettings& null, double beta) {
  const int n = kernels::smooth_length(null.years);
  const auto byte = [&](int i) {
    return kernels::random_block(null.seed, {7, 0, 0}, kernels::Purpose::phases, i / 16)[i / 4 % 4] >>
               (8 * (i % 4)) &
           255U;
  };
  const auto phase = [&](int k) {
    const unsigned coarse = (2 * k <= n ? byte(16 + k) : byte(16 + n - k) / 16) % 8;
    return 2 * std::numbers::pi * (k < 16 ? (byte(k) + 0.5) / 256 - 0.25 : (coarse + 0.5) / 8);
  };
  const bool mirrored = null.synthesis == Synthesis::mirrored;
  std::vector<double> noise(null.years);
  for (int t = 0; t < null.years; ++t) {
    for (int k = 1; k < n; ++k) {
      const double angle = std::numbers::pi * k * t / n;
      noise[t] += std::pow(k, -beta / 2) *
                  (std::cos(angle + phase(k)) + std::cos(mirrored ? angle - phase(n - k) : angle + phase(k)));
    }
    if (mirrored) noise[t] += std::pow(n, -beta / 2) * std::cos(phase(0)) * (t % 2 == 0 ? 1 : -1);
  }
  return noise;
}

TEST(Transform, BothBackEndsSynthesiseTheDirectSum) {
  for (const std::string synthesis : {"independent", "mirrored"}) {
    for (const int years : {32, 45, 131, 150, 200, 384}) {
      const kernels::Experiment experiment =
          embedded_experiment({"synthesis=" + synthesis, fmt::format("years={}", years), "fixed.length=30"});
      const std::vector<double> direct = direct_noise(experiment.null, 1.3);
      const std::vector<double> plain = reference::make_noise(experiment.null, {7, 0, 0}, {.colour = 1.3});
      const std::vector<float> fast =
          kernels::cpu::noise(experiment, 7, 1.3F, kernels::cpu::find_instruction_set());
      for (int t = 0; t < years; ++t) {
        ASSERT_NEAR(plain[t], (direct[t] - mean(direct)) / standard_deviation(direct), 1e-11)
            << synthesis << years;
        ASSERT_NEAR(fast[t] / (synthesis == "mirrored" ? 2 : 1), direct[t], 1e-4) << synthesis << years;
      }
    }
  }
}

}  // namespace
}  // namespace shoal::test
