#include "kernels/cpu/catch_msy.hpp"

#include <complex>
#include <numbers>

#include "kernels/stream.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(CatchMsy, TheVectorSearchIsThePlainLoop) {
  const kernels::cpu::SchaeferSearch search{7,
                                            1,
                                            {0.2F, 0.5F, 1, 0.9F, 0.8F, 0.7F, 0.6F, 0.6F, 0.7F, 0.6F},
                                            {0.5F, 0.7F, 0.9F},
                                            0.2F,
                                            1,
                                            1,
                                            50,
                                            0.3F,
                                            0.7F,
                                            0.05F};
  std::vector<std::pair<std::uint32_t, std::uint32_t>> expected;
  for (std::uint32_t draw = 100; draw < 1101; ++draw) {
    kernels::RandomStream prior(7, kernels::Purpose::catch_msy_prior, {draw, 1, 0});
    const double r = 0.2 + 0.8 * prior.uniform();
    const double k = std::pow(50, prior.uniform());
    for (std::uint32_t start = 0; start < 3; ++start) {
      kernels::RandomStream words(7, kernels::Purpose::catch_msy_noise, {draw, 1, start});
      std::vector<double> noise;
      while (noise.size() < 11) {
        const std::uint32_t word = words.word();
        const auto pair = std::polar(0.05 * std::sqrt(-2 * std::log(kernels::unit_interval(word))),
                                     std::numbers::pi * (((word & 255U) + 0.5) / 128 - 0.5));
        noise.insert(noise.end(), {std::exp(pair.real()), std::exp(pair.imag())});
      }
      double b = search.starts[start] * k * noise[0];
      for (std::size_t t = 0; t < 10; ++t)
        b = b > 0 && b <= k ? (b + r * b * (1 - b / k) - search.catches[t]) * noise[t + 1] : -1;
      if (b / k < 0.3 || b / k > 0.7) continue;
      expected.emplace_back(draw, start);
      break;
    }
  }
  std::vector<std::pair<std::uint32_t, std::uint32_t>> found;
  for (const auto& draw : kernels::cpu::viable_draws(search, 100, 1001))
    found.emplace_back(draw.draw, draw.start);
  EXPECT_GT(expected.size(), 100);
  EXPECT_EQ(found, expected);
}

}  // namespace
}  // namespace shoal::test
