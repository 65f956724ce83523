#include "host/analyses/warming/arima.hpp"
#include "host/analyses/warming/data.hpp"
#include "host/core/rows.hpp"
#include "host/stats/inference.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

constexpr std::array null_covariates{NullCovariate::trend_and_noise, NullCovariate::noise,
                                     NullCovariate::shuffled};

/// A stationary AR(1) with the variance and autocorrelation of the residuals from the covariate's trend.
std::vector<double> ar1_noise(const Observations& stock, const Line& trend, kernels::RandomStream& random) {
  std::vector<double> values = stock.covariate;
  for (std::size_t t = 0; t < values.size(); ++t) values[t] -= trend.at(stock.years[t]);
  const double spread = standard_deviation(values);
  double lagged = 0;
  for (std::size_t t = 1; t < values.size(); ++t)
    lagged += stock.years[t] == stock.years[t - 1] + 1 ? values[t] * values[t - 1] : 0;
  const double correlation =
      spread > 0 ? lagged / (spread * spread * static_cast<double>(values.size() - 1)) : 0;
  double noise = 0;
  for (std::size_t t = 0; t < values.size(); ++t) {
    const double lag_weight = t == 0 ? 0 : std::pow(correlation, stock.years[t] - stock.years[t - 1]);
    noise = lag_weight * noise + spread * std::sqrt(1 - lag_weight * lag_weight) * random.normal();
    values[t] = noise;
  }
  return values;
}

std::size_t index_of_year(const Observations& stock, double year) {
  return static_cast<std::size_t>(year - stock.years.front());
}

ArimaNoise arima_of(const Observations& stock) {
  std::vector<double> yearly(index_of_year(stock, stock.years.back()) + 1, missing);
  for (std::size_t t = 0; t < stock.years.size(); ++t)
    yearly[index_of_year(stock, stock.years[t])] = stock.covariate[t];
  ArimaNoise model = best_arima(yearly);
  model.stock = stock.stock;
  return model;
}

std::vector<double> arima_noise(const Observations& stock, const ArimaNoise& model,
                                kernels::RandomStream& random) {
  const std::vector<double> yearly =
      simulate_arima(model, index_of_year(stock, stock.years.back()) + 1, random);
  return column_of(stock.years, [&](double year) { return yearly[index_of_year(stock, year)]; });
}

/// The nulls `trend_and_noise` and `noise` draw the same noise, which is AR(1) if `arima` is null.
std::vector<double> null_covariate(const Observations& stock, const ArimaNoise* arima, NullCovariate null,
                                   kernels::RandomStream random) {
  if (null == NullCovariate::shuffled) {
    std::vector<double> values = stock.covariate;
    random.shuffle(values);
    return values;
  }
  const Line trend = least_squares(stock.years, stock.covariate);
  std::vector<double> values =
      arima != nullptr ? arima_noise(stock, *arima, random) : ar1_noise(stock, trend, random);
  if (null == NullCovariate::trend_and_noise) {
    for (std::size_t t = 0; t < values.size(); ++t) values[t] += trend.at(stock.years[t]);
  }
  const double centre = mean(values);
  for (double& value : values) value -= centre;
  return values;
}

std::vector<Observations> with_null_covariate(std::vector<Observations> stocks,
                                              const std::vector<ArimaNoise>& arimas, const NullDraw& draw,
                                              std::uint64_t seed) {
  for (std::uint32_t i = 0; i < stocks.size(); ++i) {
    const kernels::Address address{
        .replicate = draw.draw, .slot = i, .attempt = draw.null == NullCovariate::shuffled ? 1U : 0U};
    stocks[i].covariate = null_covariate(stocks[i], arimas.empty() ? nullptr : &arimas[i], draw.null,
                                         {seed, kernels::Purpose::null_covariate, address});
  }
  return stocks;
}

void record_fit(const WarmingFit& fit, const WarmingFit& baseline, double z, NullDraw& draw) {
  if (!fit.failure.empty()) return;
  draw.status = fit.boundary.empty() && fit.unfitted.empty() ? FitStatus::converged : FitStatus::boundary;
  draw.likelihood_gain = baseline.negative_log_likelihood - fit.negative_log_likelihood;
  // With no variance between stocks, no stock counts as significant. Real data are treated in the same way.
  if (fit.boundary.starts_with("sd_stock")) return;
  draw.positive = fit.significant(1, z);
  draw.negative = fit.significant(-1, z);
  draw.significant = draw.positive + draw.negative;
}

NullTest null_test(const std::vector<NullDraw>& draws, NullCovariate null, int significant, double gain) {
  NullTest test{.null = null, .observed = significant};
  std::vector<double> counts;
  std::size_t as_many = 0;
  std::size_t as_good = 0;
  for (const NullDraw& draw : draws) {
    if (draw.null != null) continue;
    if (draw.status == FitStatus::failed) {
      ++test.failed;
      continue;
    }
    counts.push_back(draw.significant);
    if (draw.status == FitStatus::boundary) ++test.on_boundary;
    if (draw.significant >= significant) ++as_many;
    if (draw.likelihood_gain >= gain) ++as_good;
  }
  test.draws = counts.size();
  test.null_mean = mean(counts);
  test.null_median = median(counts);
  test.null_q95 = quantile(counts, 0.95);
  test.p = monte_carlo_p(as_many, counts.size());
  test.p_error = binomial_standard_error(test.p, counts.size());
  test.likelihood_p = monte_carlo_p(as_good, counts.size());
  return test;
}

}  // namespace

void add_null_tests(const WarmingData& data, const WarmingFit& fit, const Team& team, WarmingResult& result) {
  const WarmingSettings& settings = result.settings;
  const WarmingModel model = data.model(settings);
  const WarmingModel no_covariate{
      .shape = model.shape, .capacity_limit = model.capacity_limit, .has_covariate = false};
  const WarmingFit baseline = fit_warming(data.observations, no_covariate, {}, team);
  if (settings.null_noise == NullNoise::arima) result.null_noise.resize(data.observations.size());
  team.silent().for_each(result.null_noise.size(),
                         [&](std::size_t i) { result.null_noise[i] = arima_of(data.observations[i]); });
  for (const NullCovariate null : null_covariates) result.null_effects.push_back({name_of(null)});
  result.null_draws.resize(null_covariates.size() * settings.nulls);
  team.for_each(result.null_draws.size(), [&](std::size_t index) {
    const std::size_t null = index % null_covariates.size();
    NullDraw& draw = result.null_draws[index];
    draw = {.null = null_covariates.at(null),
            .draw = static_cast<std::uint32_t>(index / null_covariates.size())};
    const WarmingFit refit =
        fit_warming(with_null_covariate(data.observations, result.null_noise, draw, settings.seed), model,
                    {.without_covariate = &baseline}, team);
    record_fit(refit, baseline, settings.z, draw);
    if (draw.draw > 0) return;
    result.null_effects[null].value = present_values(column_of(refit.effects, &Estimate::value));
  });
  const double gain = baseline.negative_log_likelihood - fit.negative_log_likelihood;
  for (const NullCovariate null : null_covariates) {
    const NullTest& test = result.nulls.emplace_back(
        null_test(result.null_draws, null, result.positive + result.negative, gain));
    if (test.failed == 0) continue;
    result.warnings.push_back(fmt::format("{} fits under the null {} did not converge and are left out",
                                          test.failed, name_of(null)));
  }
}

}  // namespace shoal
