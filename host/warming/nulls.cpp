#include "host/engine/parallel.hpp"
#include "host/io/text.hpp"
#include "host/stats/inference.hpp"
#include "host/warming/data.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

constexpr std::array<const char*, 3> null_names{"trend_and_noise", "noise", "shuffled"};

/// The first two nulls share their noise: a stationary AR(1) with the variance and autocorrelation of the
/// residuals from the covariate's trend.
std::vector<double> null_covariate(const Observations& stock, std::size_t null,
                                   kernels::RandomStream random) {
  std::vector<double> values = stock.covariate;
  if (null == 2) {
    random.shuffle(values);
    return values;
  }
  const Line trend = least_squares(stock.years, stock.covariate);
  for (std::size_t t = 0; t < values.size(); ++t) values[t] -= trend.at(stock.years[t]);
  const double spread = standard_deviation(values);
  double lagged = 0;
  for (std::size_t t = 1; t < values.size(); ++t)
    lagged += stock.years[t] == stock.years[t - 1] + 1 ? values[t] * values[t - 1] : 0;
  const double correlation =
      spread > 0 ? lagged / (spread * spread * static_cast<double>(values.size() - 1)) : 0;
  double noise = 0;
  for (std::size_t t = 0; t < values.size(); ++t) {
    const double memory = t == 0 ? 0 : std::pow(correlation, stock.years[t] - stock.years[t - 1]);
    noise = memory * noise + spread * std::sqrt(1 - memory * memory) * random.normal();
    values[t] = noise + (null == 0 ? trend.at(stock.years[t]) : 0);
  }
  const double centre = mean(values);
  for (double& value : values) value -= centre;
  return values;
}

Json summarise(const Json& draws, const std::string& null, int significant, double gain) {
  std::vector<double> counts;
  std::size_t failed = 0;
  std::size_t on_boundary = 0;
  std::size_t as_many = 0;
  std::size_t as_good = 0;
  for (const Json& draw : draws) {
    if (draw["null"] != null) continue;
    if (draw["status"] == "failed") {
      ++failed;
      continue;
    }
    counts.push_back(number(draw["significant"]));
    on_boundary += draw["status"] == "boundary" ? 1 : 0;
    as_many += counts.back() >= significant ? 1 : 0;
    as_good += number(draw["likelihood_gain"]) >= gain ? 1 : 0;
  }
  return {{"null", null},
          {"draws", counts.size()},
          {"on_boundary", on_boundary},
          {"failed", failed},
          {"observed", significant},
          {"null_mean", mean(counts)},
          {"null_median", median(counts)},
          {"null_q95", quantile(counts, 0.95)},
          {"p", monte_carlo_p(as_many, counts.size())},
          {"p_error", share_error(monte_carlo_p(as_many, counts.size()), counts.size())},
          {"likelihood_p", monte_carlo_p(as_good, counts.size())}};
}

}  // namespace

void add_null_tests(const WarmingData& data, const WarmingFit& fit, const Config& config,
                    const Workers& workers, Result& result) {
  const WarmingModel model = data.model(config);
  const WarmingFit plain = fit_warming(data.observations, {model.shape, model.capacity_limit, false});
  const double z = config.number("warming.z");
  const std::uint64_t seed = config.integer("seed");
  std::vector<Json> rows(null_names.size() * config.integer("warming.nulls"));
  std::vector<std::vector<double>> first_effects(null_names.size());
  parallel_for(rows.size(), workers, [&](std::size_t index) {
    const std::size_t null = index % null_names.size();
    const auto draw = static_cast<std::uint32_t>(index / null_names.size());
    std::vector<Observations> observations = data.observations;
    for (std::uint32_t i = 0; i < observations.size(); ++i) {
      observations[i].covariate = null_covariate(
          observations[i], null, {seed, kernels::Purpose::null_covariate, {draw, i, null == 2 ? 1U : 0U}});
    }
    const WarmingFit refit = fit_warming(observations, model, {false, &plain});
    rows[index] = {{"null", null_names[null]}, {"draw", draw}, {"status", "failed"}};
    if (!refit.failure.empty()) return;
    // With no variance between stocks the fit gives no stock an effect of its own, just as for real data.
    const bool has_effects = !refit.boundary.starts_with("sd_stock");
    const int positive = has_effects ? refit.significant(1, z) : 0;
    const int negative = has_effects ? refit.significant(-1, z) : 0;
    rows[index].update({{"status", refit.boundary.empty() ? "converged" : "boundary"},
                        {"positive", positive},
                        {"negative", negative},
                        {"significant", positive + negative},
                        {"likelihood_gain", plain.negative_log_likelihood - refit.negative_log_likelihood}});
    for (std::size_t i = 0; draw == 0 && i < refit.effects.size(); ++i)
      first_effects[null].push_back(refit.effects[i].value);
  });

  const Json draws = rows;
  Json nulls = Json::array();
  for (std::size_t null = 0; null < null_names.size(); ++null) {
    nulls.push_back(summarise(draws, null_names[null], fit.significant(1, z) + fit.significant(-1, z),
                              plain.negative_log_likelihood - fit.negative_log_likelihood));
    result.figure_data["null_effects"][null_names[null]] = first_effects[null];
    if (nulls.back()["failed"] != 0) {
      result.warnings.push_back(fmt::format("{} fits under the null {} did not converge and are left out",
                                            text(nulls.back()["failed"]), null_names[null]));
    }
  }
  result.add_table("nulls", nulls);
  result.figure_data["null_draws"] = draws;
  result.files.push_back(csv_file("null_draws.csv", draws));
}

}  // namespace shoal
