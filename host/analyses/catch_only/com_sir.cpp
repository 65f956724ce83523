// COM-SIR: importance sampling of a fishery whose effort follows its biomass (docs/catch-only.md).
#include "kernels/cpu/com_sir.hpp"

#include "host/analyses/catch_only/estimate.hpp"
#include "host/core/rows.hpp"
#include "host/stats/quantiles.hpp"

namespace shoal {
namespace {

using kernels::cpu::EffortDraw;
using kernels::cpu::EffortPrior;

constexpr std::uint32_t draws_per_block = 2048;  ///< few enough for a block to stay in the L2 cache

/// A draw whose log weight is this far below the best is dropped at once.
constexpr int log_weight_cutoff = 25;
/// The quantiles omit the draws of lowest weight, which together hold at most this share of the total. That
/// is a tenth of the Monte Carlo error of a median from 250,000 effective draws.
constexpr double negligible_weight = 1e-4;

struct ScoredDraw {
  std::uint32_t number = 0;
  double score = 0;  ///< the log likelihood, without its constant
};

double best_score(const std::vector<ScoredDraw>& draws) {
  double best = -infinity;
  for (const ScoredDraw& draw : draws) best = std::max(best, draw.score);
  return best;
}

void drop_negligible_draws(std::vector<ScoredDraw>& draws) {
  const double least = best_score(draws) - log_weight_cutoff;
  std::erase_if(draws, [&](const ScoredDraw& draw) { return draw.score <= least; });
}

/// Scores the draws, and returns those within the cutoff of the best, in the order drawn.
std::vector<ScoredDraw> score_draws(const std::vector<double>& catches, const EffortPrior& prior,
                                    const ComSirSampling& sampling, const kernels::cpu::InstructionSet& set,
                                    const Team& team) {
  const auto count = static_cast<std::uint32_t>(sampling.draws);
  const double half_precision = 1 / (2 * sampling.catch_sd * sampling.catch_sd);
  std::vector<std::vector<ScoredDraw>> blocks((count + draws_per_block - 1) / draws_per_block);
  team.for_each(blocks.size(), [&](std::size_t block) {
    const auto first = static_cast<std::uint32_t>(block * draws_per_block);
    std::vector<std::uint32_t> numbers(std::min(draws_per_block, count - first));
    std::iota(numbers.begin(), numbers.end(), first);
    const std::vector<EffortDraw> draws = kernels::cpu::effort_draws(prior, numbers, set);
    const std::vector<double> errors = kernels::cpu::squared_catch_errors(catches, draws, set);
    std::vector<ScoredDraw> scored(draws.size());
    for (std::uint32_t i = 0; i < draws.size(); ++i) scored[i] = {first + i, -errors[i] * half_precision};
    drop_negligible_draws(scored);
    blocks[block].assign(scored.begin(), scored.end());
  });
  std::vector<ScoredDraw> kept;
  for (const auto& block : blocks) kept.insert(kept.end(), block.begin(), block.end());
  drop_negligible_draws(kept);
  return kept;
}

struct WeightedDraws {
  std::vector<EffortDraw> draws;
  std::vector<double> weights;
  double effective = 0;  ///< the effective sample size (Σw)² / Σw², including the omitted draws

  [[nodiscard]] Spread spread_of(const std::vector<double>& values) const {
    const std::vector<double> points = weighted_quantiles(values, weights, interval_shares);
    return {points[0], points[1], points[2]};
  }
};

WeightedDraws weigh(const std::vector<ScoredDraw>& scored, const EffortPrior& prior,
                    const kernels::cpu::InstructionSet& set) {
  const double best = best_score(scored);
  // Bin i holds the weight of the draws whose log-likelihood is from i to i + 1 below the best.
  std::array<double, log_weight_cutoff + 1> bins{};
  const auto bin_of = [&](const ScoredDraw& draw) { return static_cast<std::size_t>(best - draw.score); };
  double squares = 0;
  for (const ScoredDraw& draw : scored) {
    const double weight = std::exp(draw.score - best);
    bins[bin_of(draw)] += weight;
    squares += weight * weight;
  }
  const double total = sum(bins);
  std::size_t kept_bins = 1;
  while (sum(std::span(bins).subspan(kept_bins)) > negligible_weight * total) ++kept_bins;

  WeightedDraws weighted{.effective = total * total / squares};
  std::vector<std::uint32_t> numbers;
  for (const ScoredDraw& draw : scored) {
    if (bin_of(draw) >= kept_bins) continue;
    numbers.push_back(draw.number);
    weighted.weights.push_back(std::exp(draw.score - best));
  }
  weighted.draws = kernels::cpu::effort_draws(prior, numbers, set);
  return weighted;
}

Posterior com_sir_posterior(const std::vector<double>& catches, const WeightedDraws& weighted,
                            const kernels::cpu::InstructionSet& set, const Team& team) {
  const auto yield = [](const EffortDraw& draw) { return draw.r * draw.k / 4; };
  Posterior posterior{.b_over_bmsy = std::vector<Spread>(catches.size()),
                      .msy = weighted.spread_of(column_of(weighted.draws, yield)),
                      .r = weighted.spread_of(column_of(weighted.draws, &EffortDraw::r)).median,
                      .capacity = weighted.spread_of(column_of(weighted.draws, &EffortDraw::k)).median,
                      .effective_draws = weighted.effective};
  const auto depletions = kernels::cpu::scored_depletions(catches, weighted.draws, set);
  team.for_each(catches.size(), [&](std::size_t t) {
    const Spread depletion = weighted.spread_of(depletions[t]);
    // A Schaefer curve peaks at K / 2.
    posterior.b_over_bmsy[t] = {2 * depletion.low, 2 * depletion.median, 2 * depletion.high};
  });
  return posterior;
}

}  // namespace

StockEstimate com_sir_estimate(const Stock& stock, const ComSirSettings& settings,
                               const kernels::cpu::InstructionSet& set, const Team& team) {
  constexpr CatchOnlyMethod method = CatchOnlyMethod::com_sir;
  if (std::string problem = catch_only_problem(stock, method); !problem.empty()) return {problem};
  const std::vector<double> catches = modelled_catches(stock).values;
  const Resilience resilience = resilience_of(stock, settings.resilience);
  const EffortPrior prior{settings.seed, prior_of_r(resilience), quantile(catches, 1)};
  const std::vector<ScoredDraw> scored = score_draws(catches, prior, settings.sampling, set, team);
  if (scored.empty()) return {"the stock dies in every draw; raise com_sir.draws, or try another resilience"};
  StockEstimate estimate =
      estimate_from(com_sir_posterior(catches, weigh(scored, prior, set), set, team.silent()), stock, method);
  estimate.status.resilience = resilience;
  return estimate;
}

}  // namespace shoal
