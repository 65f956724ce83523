#include <algorithm>
#include <numeric>

#include "host/stats/inference.hpp"

namespace shoal {
namespace {

/// The two-sided rank of each curve at each point: the smaller of its ranks from below and from above. Ranks
/// are doubled so that mid-ranks are whole numbers.
template <class Count>
class PointwiseRanks {
 public:
  PointwiseRanks(const std::vector<Count>& curves, std::size_t points, Count largest)
      : curves_(curves),
        points_(points),
        values_(std::size_t{largest} + 1),
        frequencies_(points * values_),
        ranks_(frequencies_.size()) {
    const auto count = static_cast<std::uint32_t>(curves.size() / points);
    for (std::size_t curve = 0; curve < count; ++curve)
      along(curve, frequencies_.data(), [](std::uint32_t& frequency) { ++frequency; });
    for (std::size_t point = 0; point < points; ++point) {
      std::uint32_t below = 0;
      for (std::size_t at = point * values_; at < (point + 1) * values_; ++at) {
        const std::uint32_t from_below = 2 * below + frequencies_[at] + 1;
        ranks_[at] = std::min(from_below, 2 * (count + 1) - from_below);
        below += frequencies_[at];
      }
    }
  }

  [[nodiscard]] std::uint32_t lowest(std::size_t curve) const {
    std::uint32_t rank = UINT32_MAX;
    along(curve, ranks_.data(), [&](std::uint32_t own) { rank = std::min(rank, own); });
    return rank;
  }

  [[nodiscard]] std::vector<std::uint32_t> sorted(std::size_t curve) const {
    std::vector<std::uint32_t> ranks;
    ranks.reserve(points_);
    along(curve, ranks_.data(), [&](std::uint32_t own) { ranks.push_back(own); });
    std::sort(ranks.begin(), ranks.end());
    return ranks;
  }

  /// The least and greatest value at each point, among all the curves but those `left_out`.
  [[nodiscard]] Envelope range_without(std::span<const std::size_t> left_out) const {
    std::vector<std::uint32_t> frequencies = frequencies_;
    for (const std::size_t curve : left_out)
      along(curve, frequencies.data(), [](std::uint32_t& frequency) { --frequency; });
    Envelope envelope{.low = std::vector<std::uint32_t>(points_, UINT32_MAX),
                      .high = std::vector<std::uint32_t>(points_, 0)};
    for (std::size_t point = 0; point < points_; ++point) {
      for (std::uint32_t value = 0; value < values_; ++value) {
        if (frequencies[point * values_ + value] == 0) continue;
        envelope.low[point] = std::min(envelope.low[point], value);
        envelope.high[point] = value;
      }
    }
    return envelope;
  }

 private:
  /// Calls use(entry) with the table's entry for the curve's value at each point.
  template <class Entry, class Use>
  void along(std::size_t curve, Entry* table, Use use) const {
    const Count* counts = &curves_[curve * points_];
    const std::size_t points = points_;
    const std::size_t values = values_;
#pragma GCC unroll 4
    for (std::size_t point = 0; point < points; ++point) use(table[point * values + counts[point]]);
  }

  const std::vector<Count>& curves_;
  std::size_t points_;
  std::size_t values_;
  std::vector<std::uint32_t> frequencies_;  ///< indexed by [point][value]
  std::vector<std::uint32_t> ranks_;        ///< indexed by [point][value]
};

}  // namespace

template <class Count>
Envelope global_envelope(const std::vector<Count>& curves, std::size_t points, double alpha) {
  const std::size_t count = curves.size() / points;
  const auto excluded = static_cast<std::ptrdiff_t>(alpha * static_cast<double>(count) + 1e-9);
  const PointwiseRanks<Count> ranks(curves, points, largest_count(curves));
  std::vector<std::uint32_t> extremes(count);
  for (std::size_t curve = 0; curve < count; ++curve) extremes[curve] = ranks.lowest(curve);

  // Curves are ordered by their sorted ranks. Only ties with the observed or the critical curve need the
  // sort.
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto critical = order.begin() + excluded;
  std::nth_element(order.begin(), critical, order.end(),
                   [&](std::size_t a, std::size_t b) { return extremes[a] < extremes[b]; });
  std::vector<std::vector<std::uint32_t>> sorted(count);
  for (std::size_t curve = 0; curve < count; ++curve) {
    if (extremes[curve] == extremes[0] || extremes[curve] == extremes[*critical])
      sorted[curve] = ranks.sorted(curve);
  }
  const auto more_extreme = [&](std::size_t a, std::size_t b) {
    return extremes[a] != extremes[b] ? extremes[a] < extremes[b] : sorted[a] < sorted[b];
  };
  std::nth_element(order.begin(), critical, order.end(), more_extreme);

  std::vector<std::size_t> outside;
  std::size_t as_extreme = 0;
  for (std::size_t curve = 0; curve < count; ++curve) {
    as_extreme += curve > 0 && !more_extreme(0, curve) ? 1 : 0;
    if (more_extreme(curve, *critical)) outside.push_back(curve);
  }
  Envelope envelope = ranks.range_without(outside);
  envelope.p = monte_carlo_p(as_extreme, count - 1);
  return envelope;
}

template Envelope global_envelope(const std::vector<std::uint8_t>&, std::size_t, double);
template Envelope global_envelope(const std::vector<std::uint32_t>&, std::size_t, double);

}  // namespace shoal
