// Runs SSCOM's Markov chains, and summarises their draws.
#include "host/analyses/catch_only/estimate.hpp"
#include "host/analyses/catch_only/sscom_chain.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

constexpr int sweeps_per_tuning = 20;
constexpr int most_draws_per_chain = 20'000;  ///< longer chains are thinned
constexpr std::size_t batches_per_chain = 5;

struct ChainDraws {
  std::vector<std::vector<double>> b_over_bmsy;  ///< [year][draw]
  std::vector<SscomParameters> parameters;
};

ChainDraws run_chain(const SscomCatches& catches, Interval rates, const SscomSettings& settings,
                     std::uint32_t number, const Team& team) {
  using kernels::Purpose;
  const int sweeps = settings.sampling.sweeps;
  const int burn_in = sweeps / 5;
  const int thinning = (sweeps - burn_in - 1) / most_draws_per_chain + 1;
  SscomChain chain(catches, rates, settings.sampling.bound,
                   {settings.seed, Purpose::sscom_start, {.slot = number}});
  ChainDraws draws{.b_over_bmsy = std::vector<std::vector<double>>(catches.values.size())};
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    team.check_stop();
    chain.sweep({settings.seed,
                 Purpose::sscom_sweep,
                 {.replicate = static_cast<std::uint32_t>(sweep), .slot = number}});
    if (sweep < burn_in && (sweep + 1) % sweeps_per_tuning == 0) chain.tune();
    if (sweep < burn_in || sweep % thinning != 0) continue;
    draws.parameters.push_back(chain.parameters());
    // A Schaefer curve peaks at K / 2.
    for (std::size_t t = 0; t < catches.values.size(); ++t)
      draws.b_over_bmsy[t].push_back(2 * chain.path()[t].b);
  }
  return draws;
}

std::vector<double> pooled_year(const std::vector<ChainDraws>& chains, std::size_t t) {
  std::vector<double> values;
  for (const ChainDraws& chain : chains)
    values.insert(values.end(), chain.b_over_bmsy[t].begin(), chain.b_over_bmsy[t].end());
  return values;
}

Spread spread_of_draws(const std::vector<double>& values) {
  return {quantile(values, interval_shares[0]), median(values), quantile(values, interval_shares[2])};
}

/// The effective sample size of the last year's B/Bmsy, by the method of batch means. Both slow mixing and
/// disagreement between the chains spread the batch means, and so lower it.
double effective_draws_of(const std::vector<ChainDraws>& chains) {
  std::vector<double> batch_means;
  for (const ChainDraws& chain : chains) {
    const std::span<const double> values = chain.b_over_bmsy.back();
    const std::size_t size = values.size() / batches_per_chain;
    for (std::size_t batch = 0; batch < batches_per_chain; ++batch)
      batch_means.push_back(mean(values.subspan(batch * size, size)));
  }
  const double spread = standard_deviation(pooled_year(chains, chains[0].b_over_bmsy.size() - 1));
  if (spread == 0) return 1;
  return static_cast<double>(batch_means.size()) * std::pow(spread / standard_deviation(batch_means), 2);
}

Posterior sscom_posterior(const std::vector<ChainDraws>& chains, double highest_catch, const Team& team) {
  std::vector<SscomParameters> draws;
  for (const ChainDraws& chain : chains)
    draws.insert(draws.end(), chain.parameters.begin(), chain.parameters.end());
  const auto rate = [](const SscomParameters& draw) { return draw[sscom_parameter::r]; };
  const auto capacity = [&](const SscomParameters& draw) {
    return highest_catch * std::exp(draw[sscom_parameter::log_k]);
  };
  const auto yield = [&](const SscomParameters& draw) { return rate(draw) * capacity(draw) / 4; };
  const std::size_t years = chains[0].b_over_bmsy.size();
  Posterior posterior{.b_over_bmsy = std::vector<Spread>(years),
                      .means = std::vector<double>(years),
                      .msy = spread_of_draws(column_of(draws, yield)),
                      .r = median(column_of(draws, rate)),
                      .capacity = median(column_of(draws, capacity)),
                      .effective_draws = effective_draws_of(chains)};
  team.for_each(years, [&](std::size_t t) {
    const std::vector<double> values = pooled_year(chains, t);
    posterior.b_over_bmsy[t] = spread_of_draws(values);
    posterior.means[t] = mean(values);
  });
  return posterior;
}

}  // namespace

StockEstimate sscom_estimate(const Stock& stock, const SscomSettings& settings, const Team& team) {
  constexpr CatchOnlyMethod method = CatchOnlyMethod::sscom;
  if (std::string problem = catch_only_problem(stock, method); !problem.empty()) return {problem};
  const std::vector<double> landed = modelled_catches(stock).values;
  const SscomCatches catches(landed);
  const Resilience resilience = resilience_of(stock, settings.resilience);
  std::vector<ChainDraws> chains(settings.sampling.chains);
  team.for_each(chains.size(), [&](std::size_t i) {
    chains[i] = run_chain(catches, prior_of_r(resilience), settings, static_cast<std::uint32_t>(i), team);
  });
  StockEstimate estimate =
      estimate_from(sscom_posterior(chains, quantile(landed, 1), team.silent()), stock, method);
  estimate.status.resilience = resilience;
  return estimate;
}

}  // namespace shoal
