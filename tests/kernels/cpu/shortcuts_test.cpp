// The bounds that docs/shortcuts.md gives, but for the sketch's.
#include "kernels/cpu/lane_fit.hpp"
#include "kernels/cpu/lane_noise.hpp"
#include "kernels/cpu/probes.hpp"
#include "kernels/series/periodogram.hpp"
#include "kernels/series/stepwise_noise.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(ApproximateFilters, StayWithinTheirBounds) {
  for (const auto& set : kernels::cpu::instruction_sets()) {
    for (const Names& settings : {Names{"density.bandwidth=3"},
                                  {"density.bandwidth=3", "years=32", "fixed.length=30"},
                                  {"fixed.beta=1", "fixed.sigma=0.001", "years=135"},
                                  {"preset=production", "density.bandwidth=3"}}) {
      const kernels::cpu::ApproximateFilterErrors errors =
          kernels::cpu::approximate_filter_errors(embedded_experiment(settings), 8'000, set);
      EXPECT_LT(errors.cv, 1) << set.name << ' ' << joined(settings, " ");
      EXPECT_THAT(errors.exponent, AllOf(::testing::Gt(0), ::testing::Lt(1)))
          << set.name << ' ' << joined(settings, " ");
    }
  }
}

TEST(AmplitudeSteps, StayWithinTheirBounds) {
  for (const int years : {32, 45, 200, 2048}) {
    for (const float beta : {0.5F, 2.0F, 5.0F, 10.0F}) {
      const std::vector<float> sizes =
          kernels::cpu::stepped_amplitudes(years, beta, kernels::cpu::find_instruction_set());
      const double rounding = 2e-6 + 5e-8 * years;
      for (int k = kernels::fine_phases; k < years; ++k) {
        const double bound =
            2 * k <= years ? 1e-6 * std::pow(beta, 4) : std::pow(beta, 3) / (25 * years * years);
        ASSERT_NEAR(sizes[k] / std::pow(k, -beta / 2), 1, bound + rounding)
            << years << ' ' << beta << ' ' << k;
      }
    }
  }
}

void expect_lane_fit_within_bound(const std::vector<double>& values, const PeriodogramSettings& settings,
                                  const std::string& name) {
  for (const auto& set : kernels::cpu::instruction_sets()) {
    const auto lanes = kernels::cpu::make_lane_fit(set);
    for (const int length : {4, 6, 8, 15, 16, 31, 64}) {
      const int count = static_cast<int>(values.size()) - length + 1;
      std::vector<double> found;
      lanes->add_exponents(values, length, count, settings, found);
      ASSERT_EQ(found.size(), count);
      for (int start = 0; start < count; ++start) {
        const double expected =
            kernels::periodogram_exponent(std::span(values).subspan(start, length), settings);
        ASSERT_THAT(found[start], ::testing::NanSensitiveDoubleNear(expected, 0.002))
            << name << " on " << set.name << ", " << length << " from " << start;
      }
    }
  }
}

TEST(LaneFit, StaysWithinItsBoundOfTheFitInDoubles) {
  constexpr int years = 300;
  const std::vector<double> white = kernels::ar1_noise(1, {}, years, 0);
  const std::vector<double> red = kernels::ar1_noise(2, {}, years, 0.95);
  const std::map<std::string, std::function<double(int)>> shapes{
      {"white", [&](int t) { return white[t]; }},
      {"red", [&](int t) { return red[t]; }},
      {"a small ripple on a large mean", [&](int t) { return 1e6 + 1e-3 * white[t]; }},
      {"a ripple that a double cannot hold", [&](int t) { return 1e14 + white[t]; }},
      {"a ripple on a steep line", [&](int t) { return t + 1e-3 * white[t]; }},
      {"smooth", [&](int t) { return std::sin(t / 9.0); }},
      {"partly flat", [&](int t) { return std::max(red[t], 0.0); }},
      {"a straight line", [&](int t) { return 0.1 * t; }},
      {"every other year", [&](int t) { return t % 2; }},
      {"deep falls", [&](int t) { return std::exp(30 * red[t]); }},
      {"tiny", [&](int t) { return 1e-30 * white[t]; }},
      {"huge", [&](int t) { return 3e18 * white[t]; }},
      {"beyond a float", [&](int t) { return 1e60 * white[t]; }}};
  for (const auto& [name, shape] : shapes) {
    std::vector<double> values(years);
    for (int t = 0; t < years; ++t) values[t] = shape(t);
    expect_lane_fit_within_bound(values, {}, name);
    expect_lane_fit_within_bound(values, {.taper = 0.5, .floor = 1e-2}, name + ", tapered and floored");
  }
}

TEST(LaneNoise, StaysWithinItsBoundOfTheNoiseInDoubles) {
  constexpr int years = 203;
  constexpr kernels::Regimes regimes{.level_share = 0.6, .mean_years = 15};
  std::vector<double> phis;
  for (int i = 0; i <= 20; ++i) phis.push_back(0.049 * i);
  const std::vector<double> regime_phis(phis.size(), regimes.level_share * (1 - 1 / regimes.mean_years));
  for (const auto& set : kernels::cpu::instruction_sets()) {
    kernels::NullSettings null{.seed = 5'000'000'000, .first_slot = 7, .years = years, .noise = Noise::ar1};
    const std::vector<float> ar1 = kernels::cpu::lane_noise(null, phis, set);
    null.noise = Noise::regime;
    const std::vector<float> shifting = kernels::cpu::lane_noise(null, regime_phis, set);
    for (std::size_t i = 0; i < phis.size(); ++i) {
      const kernels::Address address{.slot = static_cast<std::uint32_t>(null.first_slot + i)};
      const std::vector<double> plain_ar1 = kernels::ar1_noise(null.seed, address, years, phis[i]);
      const std::vector<double> plain_shifting = kernels::regime_noise(null.seed, address, years, regimes);
      for (std::size_t t = 0; t < years; ++t) {
        ASSERT_NEAR(ar1[t * phis.size() + i], plain_ar1[t], 1e-4) << set.name;
        ASSERT_NEAR(shifting[t * phis.size() + i], plain_shifting[t], 1e-4) << set.name;
      }
    }
  }
}

}  // namespace
}  // namespace shoal::test
