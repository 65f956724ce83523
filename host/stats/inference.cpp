#include "host/stats/inference.hpp"

#include "host/stats/distributions.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {

double binomial_standard_error(double share, std::uint64_t trials) {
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

}  // namespace shoal
