#include "host/core/inference.hpp"

#include "host/core/distributions.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// For each curve, its pointwise ranks from the nearer end. Ranks are doubled to stay whole.
std::vector<std::uint32_t> pointwise_ranks(std::span<const std::uint32_t> curves, std::size_t points) {
  const auto count = static_cast<std::uint32_t>(curves.size() / points);
  std::vector<std::uint32_t> ranks(curves.size());
  std::vector<std::uint32_t> below(*std::max_element(curves.begin(), curves.end()) + 2);
  for (std::size_t point = 0; point < points; ++point) {
    std::fill(below.begin(), below.end(), 0);
    for (std::size_t i = point; i < curves.size(); i += points) ++below[curves[i] + 1];
    std::partial_sum(below.begin(), below.end(), below.begin());
    for (std::size_t i = point; i < curves.size(); i += points) {
      const std::uint32_t from_below = below[curves[i]] + below[curves[i] + 1] + 1;
      ranks[i] = std::min(from_below, 2 * (count + 1) - from_below);
    }
  }
  return ranks;
}

}  // namespace

double share_error(double share, std::uint64_t trials) {
  return std::sqrt(share * (1 - share) / static_cast<double>(trials));
}

std::vector<double> benjamini_hochberg(std::span<const double> p) {
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < p.size(); ++i) {
    if (present(p[i])) order.push_back(i);
  }
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return p[a] < p[b]; });
  std::vector<double> adjusted(p.size(), missing);
  double least = 1;
  for (std::size_t rank = order.size(); rank > 0; --rank) {
    least =
        std::min(least, p[order[rank - 1]] * static_cast<double>(order.size()) / static_cast<double>(rank));
    adjusted[order[rank - 1]] = least;
  }
  return adjusted;
}

double welch_p(std::span<const double> a, std::span<const double> b) {
  const auto a_count = static_cast<double>(a.size());
  const auto b_count = static_cast<double>(b.size());
  const double a_variance = std::pow(standard_deviation(a), 2) / a_count;
  const double b_variance = std::pow(standard_deviation(b), 2) / b_count;
  const double variance = a_variance + b_variance;
  return student_p((mean(a) - mean(b)) / std::sqrt(variance),
                   variance * variance /
                       (a_variance * a_variance / (a_count - 1) + b_variance * b_variance / (b_count - 1)));
}

double theil_sen_slope(std::span<const double> x, std::span<const double> y) {
  std::vector<double> slopes;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (x[i] != x[j]) slopes.push_back((y[i] - y[j]) / (x[i] - x[j]));
    }
  }
  return median(std::move(slopes));
}

Envelope global_envelope(std::span<const std::uint32_t> curves, std::size_t points, double alpha) {
  const std::size_t count = curves.size() / points;
  const auto excluded = static_cast<std::ptrdiff_t>(alpha * static_cast<double>(count) + 1e-9);
  std::vector<std::uint32_t> ranks = pointwise_ranks(curves, points);
  const auto ranks_of = [&](std::size_t curve) { return std::span(ranks).subspan(curve * points, points); };
  std::vector<std::uint32_t> extremes(count);
  for (std::size_t curve = 0; curve < count; ++curve)
    extremes[curve] = *std::min_element(ranks_of(curve).begin(), ranks_of(curve).end());

  // Curves are ordered by their sorted ranks. Only ties with the observed or the critical curve need the
  // sort.
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto critical = order.begin() + excluded;
  std::nth_element(order.begin(), critical, order.end(),
                   [&](std::size_t a, std::size_t b) { return extremes[a] < extremes[b]; });
  for (std::size_t curve = 0; curve < count; ++curve) {
    if (extremes[curve] == extremes[0] || extremes[curve] == extremes[*critical])
      std::sort(ranks_of(curve).begin(), ranks_of(curve).end());
  }
  const auto more_extreme = [&](std::size_t a, std::size_t b) {
    return extremes[a] != extremes[b] ? extremes[a] < extremes[b]
                                      : std::lexicographical_compare(ranks_of(a).begin(), ranks_of(a).end(),
                                                                     ranks_of(b).begin(), ranks_of(b).end());
  };
  std::nth_element(order.begin(), critical, order.end(), more_extreme);

  Envelope envelope{1, std::vector<std::uint32_t>(points, UINT32_MAX), std::vector<std::uint32_t>(points, 0)};
  std::size_t as_extreme = 0;
  for (std::size_t curve = 0; curve < count; ++curve) {
    as_extreme += curve > 0 && !more_extreme(0, curve) ? 1 : 0;
    if (more_extreme(curve, *critical)) continue;
    for (std::size_t point = 0; point < points; ++point) {
      envelope.low[point] = std::min(envelope.low[point], curves[curve * points + point]);
      envelope.high[point] = std::max(envelope.high[point], curves[curve * points + point]);
    }
  }
  envelope.p = monte_carlo_p(as_extreme, count - 1);
  return envelope;
}

}  // namespace shoal
