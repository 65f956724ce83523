#include "host/analyses/catch_only/sscom_model.hpp"
#include "kernels/stream.hpp"
#include "tests/support/assessed_stocks.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

TEST(Sscom, TheTruncatedMassHoldsFarIntoEitherTail) {
  // The expected values are from R's pnorm(low, lower.tail = FALSE, log.p = TRUE).
  EXPECT_NEAR(log_normal_mass(34.9, 500), -613.4772446954, 1e-9);
  EXPECT_NEAR(log_normal_mass(35.1, 500), -620.4829497049, 1e-9);
  EXPECT_NEAR(log_normal_mass(-900, -300), -45006.6227321187, 1e-8);
  EXPECT_NEAR(log_normal_mass(-1, 1), std::log(0.682689492137086), 1e-12);
  EXPECT_NEAR(log_normal_mass(1, 2), std::log(0.135905121983278), 1e-12);
}

// The importance sampler shares only the priors with the chain. It simulates whole biomass paths, and weights
// them by the likelihood of the catches.
TEST(Sscom, TheChainAgreesWithImportanceSampling) {
  const std::vector<double> catches{0.3, 1, 0.4, 0.9, 0.25, 0.7};
  kernels::RandomStream random(9, kernels::Purpose::resample);
  const auto between = [&](double low, double high) { return std::lerp(low, high, random.uniform()); };
  double total = 0;
  double weighted = 0;
  for (int draw = 0; draw < 1'500'000; ++draw) {
    const double k = std::exp(between(-4.6, 4.6));
    const double r = between(0.2, 1);
    const double a = between(0.1, 2);
    const double x = between(0.01, 0.5);
    const double sd = between(0.01, 1);
    double effort = std::exp(between(-11.5, 0));
    double b = 1;
    double weight = 1;
    for (std::size_t t = 1; t < catches.size() && weight > 1e-9; ++t) {
      const double expected = std::max(b + r * b * (1 - b) - catches[t - 1] / k, 1e-12);
      effort *= std::pow(2 * b / a, x);
      // A stock at its lower bound predicts a thousandth of the catch, so its weight is negligible.
      if (expected < 0.001) weight = 0;
      for (b = 0; weight > 0 && (b < 0.001 || b > 2);) b = expected * std::exp(sd * random.normal());
      if (weight > 0) weight *= std::exp(-std::pow(std::log(catches[t] / (effort * k * b)) / sd, 2) / 2) / sd;
      effort = std::min(catches[t] / (k * b), 0.99);
    }
    total += weight;
    weighted += weight * 2 * b;
  }
  const Dataset data =
      make_dataset({{{"year", std::vector<double>{2001, 2002, 2003, 2004, 2005, 2006}}, {"catch", catches}}});
  const StockStatus fitted =
      sscom(data, {.sampling = {.sweeps = 100'000, .bound = DepletionBound::two}}).stocks.at(0);
  EXPECT_NEAR(fitted.b_over_bmsy, weighted / total, 0.04);
  EXPECT_LE(fitted.b_over_bmsy_high, 4);
}

TEST(Sscom, ItsDensitiesMatchTheReferenceAtFixedPoints) {
  SHOAL_NEEDS_SHARED();
  const SscomCatches catches(three_reference_stocks().stocks.at(2).catches);
  const Json reference = json_file(catch_only_reference("sscom_points.json"));
  for (const Json& point : reference["points"]) {
    const SscomModel model(catches,
                           {std::log(number(point["k"])), number(point["r"]), number(point["a"]),
                            number(point["x"]), number(point["sigma"]), std::log(number(point["E1"]))},
                           DepletionBound::published);
    std::vector<SscomYear> path;
    for (const double b : numbers(point["b"])) path.push_back({std::log(b), b});
    for (std::size_t t = 1; t < path.size(); ++t) model.complete(t, path[t - 1], path[t]);
    EXPECT_NEAR(sum(column_of(path, &SscomYear::catch_density)), number(point["catch_log_density"]), 1e-6);
    EXPECT_NEAR(sum(column_of(path, &SscomYear::process_density)), number(point["process_log_density"]),
                1e-6);
  }
}

TEST(Sscom, MatchesTheReferenceRunsAndTheStoredEstimates) {
  SHOAL_NEEDS_SHARED();
  const SscomResult result = sscom(three_reference_stocks());
  EXPECT_NEAR(result.stocks[0].b_over_bmsy, 1.49, 0.06);
  EXPECT_NEAR(result.stocks[1].b_over_bmsy, 1.63, 0.2);
  EXPECT_NEAR(result.stocks[2].b_over_bmsy, 1.64, 0.03);
  EXPECT_THAT(column_of(result.stocks, &StockStatus::has_few_draws), ElementsAre(0, 1, 0));
  EXPECT_LE(median_gap_to_stored(sscom(stocks_with_stored_estimates(), {.sampling = {.sweeps = 1500}}).stocks,
                                 "sscom_mean"),
            0.07);
}

}  // namespace
}  // namespace shoal::test
