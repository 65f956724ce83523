#include "host/stats/ranks.hpp"

#include <map>

#include "host/stats/distributions.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// The values' mid-ranks, minus the mean rank.
std::vector<double> centred_ranks(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<double> ranks;
  for (const double value : values) {
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
    const auto below = first - sorted.begin();
    const auto above = sorted.end() - end;
    ranks.push_back(static_cast<double>(below - above) / 2);
  }
  return ranks;
}

double sum_of_products(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Over the sets of t equal values, the sums of t (t - 1) and of t (t - 1) (t - 2).
struct Ties {
  double pairs = 0;
  double triples = 0;

  explicit Ties(std::span<const double> values) {
    std::map<double, double> counts;
    for (const double value : values) counts[value] += 1;
    for (const auto& [value, t] : counts) {
      pairs += t * (t - 1);
      triples += t * (t - 1) * (t - 2);
    }
  }
};

/// The probability that a random permutation of `count` items has at most `most` inversions.
double chance_of_inversions(std::size_t count, std::size_t most) {
  std::vector<double> chances(most + 1);
  chances[0] = 1;
  // The k-th item adds from 0 to k - 1 inversions, with equal probability.
  for (std::size_t k = 2; k <= count; ++k) {
    std::vector<double> next(chances.size());
    for (std::size_t total = 0; total <= most; ++total) {
      for (std::size_t added = 0; added < k && added <= total; ++added)
        next[total] += chances[total - added] / static_cast<double>(k);
    }
    chances = std::move(next);
  }
  return sum(chances);
}

}  // namespace

double rank_correlation(std::span<const double> x, std::span<const double> y) {
  const std::vector<double> a = centred_ranks(x);
  const std::vector<double> b = centred_ranks(y);
  const double spread = std::sqrt(sum_of_products(a, a) * sum_of_products(b, b));
  return spread > 0 ? sum_of_products(a, b) / spread : missing;
}

double kendall_p(std::span<const double> x, std::span<const double> y) {
  constexpr std::size_t least_for_normal = 50;
  std::size_t concordant = 0;
  std::size_t discordant = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double agreement = (x[i] - x[j]) * (y[i] - y[j]);
      if (agreement > 0) ++concordant;
      if (agreement < 0) ++discordant;
    }
  }
  if (concordant + discordant == 0) return missing;
  const Ties in_x(x);
  const Ties in_y(y);
  if (x.size() < least_for_normal && in_x.pairs + in_y.pairs == 0)
    return std::min(1.0, 2 * chance_of_inversions(x.size(), std::min(concordant, discordant)));
  // This is the variance of concordant - discordant, corrected for ties.
  const auto n = static_cast<double>(x.size());
  const double pairs = n * (n - 1);
  const double triples = pairs * (n - 2);
  const double variance = (triples - in_x.triples) * (triples - in_y.triples) / (9 * triples) +
                          (pairs - in_x.pairs) * (pairs - in_y.pairs) / (2 * pairs);
  const double excess = static_cast<double>(concordant) - static_cast<double>(discordant);
  return normal_p(excess / std::sqrt(variance));
}

double kruskal_wallis_p(const std::vector<std::vector<double>>& groups) {
  std::vector<double> all;
  for (const std::vector<double>& group : groups) all.insert(all.end(), group.begin(), group.end());
  const std::vector<double> ranks = centred_ranks(all);
  std::size_t first = 0;
  double between = 0;
  double filled = 0;
  for (const std::vector<double>& group : groups) {
    if (group.empty()) continue;
    const double group_mean = mean(std::span(ranks).subspan(first, group.size()));
    between += static_cast<double>(group.size()) * group_mean * group_mean;
    first += group.size();
    filled += 1;
  }
  const double variance = sum_of_products(ranks, ranks) / (static_cast<double>(all.size()) - 1);
  return chi_squared_p(between / variance, filled - 1);
}

}  // namespace shoal
