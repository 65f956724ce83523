#include "host/stats/quantiles.hpp"

#include <array>
#include <bit>
#include <map>

namespace shoal {
namespace {

struct WeightedValue {
  double value = 0;
  double weight = 0;
};

/// The least value at which the cumulative weight reaches `wanted`.
double value_reaching(std::vector<WeightedValue> values, double wanted) {
  std::sort(values.begin(), values.end(), [](const auto& a, const auto& b) { return a.value < b.value; });
  double reached = 0;
  for (const auto& [value, weight] : values) {
    reached += weight;
    if (reached >= wanted) return value;
  }
  return values.back().value;  // Only rounding leaves the sum short.
}

double quantile_loss(const Line& line, std::span<const double> x, std::span<const double> y, double share) {
  double loss = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double residual = y[i] - line.at(x[i]);
    loss += residual * (residual < 0 ? share - 1 : share);
  }
  return loss;
}

/// The best line through one point. Its slope is a weighted quantile of the slopes to the others.
Line best_line_through(std::size_t pivot, std::span<const double> x, std::span<const double> y,
                       double share) {
  std::vector<WeightedValue> slopes;
  double wanted = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double run = x[i] - x[pivot];
    if (run == 0) continue;
    slopes.push_back({(y[i] - y[pivot]) / run, std::abs(run)});
    wanted += std::abs(run) * (run > 0 ? share : 1 - share);
  }
  const double slope = value_reaching(std::move(slopes), wanted);
  return {y[pivot] - slope * x[pivot], slope};
}

/// Reverses the order of the negative values, whose bits rise with their size. It is its own inverse.
std::int32_t flip_negative(std::int32_t bits) { return bits < 0 ? bits ^ INT32_MAX : bits; }

/// An integer that sorts as the float does. Unlike floats, these have an order even if one is NaN.
std::int32_t sorting_key(float value) { return flip_negative(std::bit_cast<std::int32_t>(value)); }

/// Bins that follow the floats' bits, and so a logarithmic scale, which keeps them small under a long tail.
/// They span only the first few values, and the two end bins take any others.
class FloatBins {
 public:
  static constexpr int count = 1024;

  explicit FloatBins(std::span<const float> values) {
    constexpr std::size_t sampled = 256;
    const auto [least, most] =
        std::ranges::minmax(values.first(std::min(sampled, values.size())), {}, sorting_key);
    start_ = sorting_key(least);
    shift_ = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(sorting_key(most) - start_) / count));
  }

  [[nodiscard]] std::uint16_t holding(float value) const {
    return std::clamp<std::int64_t>((sorting_key(value) - start_) >> shift_, 0, count - 1);
  }

 private:
  std::int64_t start_ = 0;
  int shift_ = 0;
};

}  // namespace

std::vector<double> float_quantiles(std::span<const float> values, std::span<const double> shares) {
  SHOAL_EXPECT(!values.empty());
  // A histogram finds the bins that hold the quantiles, so that only their values are put in order.
  const FloatBins bins(values);
  std::vector<std::uint16_t> bin_of(values.size());
  std::array<std::uint32_t, FloatBins::count + 1> below{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    bin_of[i] = bins.holding(values[i]);
    ++below[bin_of[i] + 1];
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  const auto bin_at = [&](double rank) {
    return std::upper_bound(below.begin(), below.end(), rank) - below.begin() - 1;
  };
  const auto position_of = [&](double share) { return share * static_cast<double>(values.size() - 1); };

  std::array<bool, FloatBins::count> is_wanted{};
  for (const double share : shares) {
    SHOAL_EXPECT(share >= 0 && share <= 1);
    is_wanted[bin_at(position_of(share))] = true;
    is_wanted[bin_at(std::ceil(position_of(share)))] = true;
  }
  std::vector<std::int32_t> keys;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (is_wanted[bin_of[i]]) keys.push_back(sorting_key(values[i]));
  }
  const auto value_at = [&](double rank) -> double {
    // The bins that were passed over hold ranks that `keys` lacks.
    auto place = static_cast<std::ptrdiff_t>(rank);
    for (auto bin = bin_at(rank); bin-- > 0;) place -= is_wanted[bin] ? 0 : below[bin + 1] - below[bin];
    std::nth_element(keys.begin(), keys.begin() + place, keys.end());
    return std::bit_cast<float>(flip_negative(keys[place]));
  };
  std::vector<double> quantiles;
  quantiles.reserve(shares.size());
  for (const double share : shares) {
    const double position = position_of(share);
    const double lower = std::floor(position);
    quantiles.push_back(std::lerp(value_at(lower), value_at(std::ceil(position)), position - lower));
  }
  return quantiles;
}

std::vector<double> weighted_quantiles(std::span<const double> values, std::span<const double> weights,
                                       std::span<const double> shares) {
  SHOAL_EXPECT(!values.empty() && values.size() == weights.size());
  // A histogram finds the bin that holds each quantile, so that only that bin is sorted.
  constexpr std::size_t bins = 2048;
  double lowest = infinity;
  double highest = -infinity;
  for (const double value : values) {
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  const double bins_per_unit = highest > lowest ? (bins - 1) / (highest - lowest) : 0;
  const auto bin_of = [&](double value) { return static_cast<int>((value - lowest) * bins_per_unit); };
  std::vector<double> weight_below(bins + 1);
  for (std::size_t i = 0; i < values.size(); ++i) weight_below[bin_of(values[i]) + 1] += weights[i];
  std::partial_sum(weight_below.begin(), weight_below.end(), weight_below.begin());
  const auto bin_holding = [&](double share) {
    SHOAL_EXPECT(share > 0 && share <= 1);
    return std::lower_bound(weight_below.begin(), weight_below.end(), share * weight_below.back()) -
           weight_below.begin() - 1;
  };

  std::array<bool, bins> is_wanted{};
  for (const double share : shares) is_wanted[bin_holding(share)] = true;
  std::map<std::ptrdiff_t, std::vector<WeightedValue>> members;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (const int bin = bin_of(values[i]); is_wanted[bin]) members[bin].push_back({values[i], weights[i]});
  }
  std::vector<double> quantiles;
  for (const double share : shares) {
    const auto bin = bin_holding(share);
    quantiles.push_back(value_reaching(members[bin], share * weight_below.back() - weight_below[bin]));
  }
  return quantiles;
}

// The loss is convex and piecewise linear, with corners at the lines through two data points. So a line is
// optimal once no rotation about a data point on it lowers the loss (Wesolowsky 1981).
Line quantile_line(std::span<const double> x, std::span<const double> y, double share) {
  constexpr double rounding = 1e-10;
  Line best = best_line_through(0, x, y, share);
  double least = quantile_loss(best, x, y, share);
  for (bool has_improved = true; has_improved;) {
    has_improved = false;
    for (std::size_t pivot = 0; pivot < x.size(); ++pivot) {
      const double size = std::abs(best.intercept) + std::abs(best.slope * x[pivot]) + std::abs(y[pivot]);
      if (std::abs(y[pivot] - best.at(x[pivot])) > rounding * size) continue;
      const Line turned = best_line_through(pivot, x, y, share);
      const double loss = quantile_loss(turned, x, y, share);
      if (loss >= least) continue;
      best = turned;
      least = loss;
      has_improved = true;
    }
  }
  return best;
}

}  // namespace shoal
