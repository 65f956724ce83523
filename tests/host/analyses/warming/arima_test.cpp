#include "host/analyses/warming/arima.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

/// Lists the coefficients, the standard deviation of the innovations and the log-likelihood.
std::vector<double> arima_numbers(const ArimaNoise& fit) {
  std::vector<double> values = fit.ar;
  values.insert(values.end(), fit.ma.begin(), fit.ma.end());
  values.insert(values.end(), {fit.innovation_sd, fit.log_likelihood});
  return values;
}

// The expected values are from R's arima(sst, order, xreg = year, method = "ML") and
// tseries::kpss.test(sst, "Trend").
TEST(Arima, AgreesWithR) {
  std::vector<double> sst = example_series().stocks.at(0).covariates.at("sst");
  const auto expect_fit = [&](ArimaOrder order, const std::vector<double>& expected) {
    EXPECT_THAT(arima_numbers(fit_arima(sst, order).value_or(ArimaNoise())),
                Pointwise(DoubleNear(1e-4), expected));
  };
  expect_fit({1, 0, 0}, {0.5374577, 0.4121967, -24.6739075});
  expect_fit({2, 0, 0}, {0.5063316, 0.0635918, 0.4113479, -24.5856057});
  expect_fit({1, 0, 1}, {0.6062710, -0.0931359, 0.4115424, -24.6057067});
  expect_fit({0, 0, 2}, {0.6242816, 0.5250669, 0.3979281, -23.2971505});
  expect_fit({2, 1, 0}, {-0.3111983, -0.0994155, 0.4469923, -27.6693008});
  EXPECT_NEAR(kpss_statistic(sst), 0.07937980075, 1e-10);
  sst[9] = sst[10] = sst[29] = missing;
  expect_fit({1, 0, 1}, {0.6646258, -0.1193904, 0.4090236, -23.1013681});
}

TEST(Arima, RecoversWhatItSimulates) {
  kernels::RandomStream random(4, kernels::Purpose::null_covariate);
  for (const int d : {0, 1}) {
    const std::vector<double> series =
        simulate_arima({.differences = d, .ar = {0.6, -0.3}, .ma = {0.5}, .innovation_sd = 2}, 2000, random);
    std::vector<double> fitted = arima_numbers(fit_arima(series, {2, d, 1}).value_or(ArimaNoise()));
    fitted.pop_back();
    EXPECT_THAT(fitted, Pointwise(DoubleNear(0.1), {0.6, -0.3, 0.5, 2.0}));
    const ArimaNoise best = best_arima(series);
    EXPECT_EQ(best.differences, d);
    EXPECT_EQ(best.ar.size(), 2);
  }
  EXPECT_EQ(best_arima({1, 2, 3, 4, 5, 6}).innovation_sd, 0);
}

}  // namespace
}  // namespace shoal::test
