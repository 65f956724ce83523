#include "host/analyses/randomization/curves.hpp"

#include <bit>

namespace shoal {
namespace {

using kernels::Measure;

constexpr std::size_t curve_records = 1;

/// From a histogram of counts, returns their mean, its standard error, and the central 1 - `alpha` interval.
std::array<double, 4> summarise_counts(std::span<const std::uint64_t> frequencies, double alpha) {
  double replicates = 0;
  double total = 0;
  double squares = 0;
  for (std::size_t count = 0; count < frequencies.size(); ++count) {
    const auto frequency = static_cast<double>(frequencies[count]);
    replicates += frequency;
    total += frequency * static_cast<double>(count);
    squares += frequency * static_cast<double>(count * count);
  }
  const auto percentile = [&](double share) {
    std::size_t count = 0;
    auto seen = static_cast<double>(frequencies[0]);
    while (seen < share * replicates) seen += static_cast<double>(frequencies[++count]);
    return static_cast<double>(count);
  };
  const double variance = std::max(squares - total * total / replicates, 0.0) / (replicates - 1);
  return {total / replicates, std::sqrt(variance / replicates), percentile(alpha / 2),
          percentile(1 - alpha / 2)};
}

/// Decodes little-endian counts of `count_bytes` bytes each.
template <class Count>
void append_counts(std::span<const std::uint8_t> bytes, std::size_t count_bytes, std::vector<Count>& counts) {
  if (count_bytes == 1) {
    counts.insert(counts.end(), bytes.begin(), bytes.end());
    return;
  }
  for (std::size_t at = 0; at < bytes.size(); at += count_bytes) {
    Count& count = counts.emplace_back(0);
    for (std::size_t byte = 0; byte < count_bytes; ++byte) count |= Count{bytes[at + byte]} << (8 * byte);
  }
}

}  // namespace

void add_curve_grids(kernels::Experiment& experiment, const CurveGrids& grids) {
  const int points = grids.points;
  for (int measure = 0; measure < Measure::count; ++measure) {
    const Interval span = std::array{grids.minimum, grids.maximum, grids.cv, grids.beta}.at(measure);
    for (int point = 0; point < points; ++point) {
      experiment.curve_grids[measure].push_back((span.low * (points - 1 - point) + span.high * point) /
                                                (points - 1));
    }
  }
}

CurveTally::CurveTally(const kernels::Experiment& experiment, std::size_t first_count, std::uint64_t kept)
    : grids_(experiment.curve_grids),
      rows_(experiment.rows()),
      slots_(experiment.null.slots),
      first_count_(first_count),
      kept_(kept),
      count_bytes_((std::bit_width(slots_) + 7) / 8) {}

std::size_t CurveTally::histogram(int measure, std::size_t point) const {
  return first_count_ + (measure * grids_[0].size() + point) * (slots_ + 1);
}

void CurveTally::keep(const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) const {
  if (first >= kept_) return;
  const std::size_t curve_rows = Measure::count * grids_[0].size();
  const std::size_t kept = std::min<std::size_t>(outcome.replicates, kept_ - first);
  Bytes records(kept * curve_rows * count_bytes_);
  for (std::size_t row = 0; row < curve_rows; ++row) {
    const std::span<const float> counts = outcome.row(rows_.curve(0, static_cast<int>(row)));
    for (std::size_t byte = 0; byte < count_bytes_; ++byte) {
      for (std::size_t replicate = 0; replicate < kept; ++replicate) {
        records[(replicate * curve_rows + row) * count_bytes_ + byte] =
            static_cast<std::uint8_t>(static_cast<std::uint32_t>(counts[replicate]) >> (8 * byte));
      }
    }
  }
  tally.records[curve_records][first] = std::move(records);
}

template <class Count>
Envelope CurveTally::envelope_of(const Tally& tally, int measure, const std::vector<std::uint32_t>& observed,
                                 double significance) const {
  const std::size_t points = observed.size();
  const std::size_t curve_bytes = points * count_bytes_;
  std::vector<Count> curves;
  curves.reserve((1 + kept_curves(tally)) * points);
  curves.assign(observed.begin(), observed.end());
  for (const auto& [first, bytes] : tally.records[curve_records]) {
    for (std::size_t at = measure * curve_bytes; at < bytes.size(); at += Measure::count * curve_bytes)
      append_counts(std::span(bytes).subspan(at, curve_bytes), count_bytes_, curves);
  }
  require_sound_tally(largest_count(curves) <= slots_);
  return global_envelope(curves, points, significance);
}

std::size_t CurveTally::kept_curves(const Tally& tally) const {
  const std::size_t record_bytes = Measure::count * grids_[0].size() * count_bytes_;
  std::size_t kept = 0;
  for (const auto& [first, bytes] : tally.records[curve_records]) {
    require_sound_tally(bytes.size() % record_bytes == 0);
    kept += bytes.size() / record_bytes;
  }
  return kept;
}

Curve CurveTally::curve(const Tally& tally, int measure, const std::vector<double>& real,
                        double significance) const {
  const std::vector<double>& grid = grids_[measure];
  const auto slots = static_cast<double>(slots_);
  std::vector<std::uint32_t> observed;
  for (const double point : grid) {
    // A real stock may lack an exponent, so its count is put on the scale of all the slots.
    const auto below = static_cast<double>(
        std::count_if(real.begin(), real.end(), [&](double value) { return value <= point; }));
    observed.push_back(static_cast<std::uint32_t>(
        std::lround(below * slots / std::max(1.0, static_cast<double>(real.size())))));
  }
  require_sound_tally(tally.counts.size() == histogram(Measure::count, 0));
  const std::size_t kept = kept_curves(tally);
  const Envelope envelope = count_bytes_ == 1
                                ? envelope_of<std::uint8_t>(tally, measure, observed, significance)
                                : envelope_of<std::uint32_t>(tally, measure, observed, significance);
  const double scale = kept > 0 ? 1 / slots : missing;
  const double p = kept > 0 ? envelope.p : missing;

  Curve result{.name = Measure::name(measure),
               .envelope_p = p,
               .envelope_p_error = binomial_standard_error(p, kept),
               .envelope_replicates = kept};
  for (std::size_t point = 0; point < grid.size(); ++point) {
    const auto [centre, error, low, high] =
        summarise_counts({&tally.counts.at(histogram(measure, point)), slots_ + 1}, significance);
    result.points.push_back({.at = grid[point],
                             .observed = observed[point] / slots,
                             .null_mean = centre / slots,
                             .null_mean_error = error / slots,
                             .band_low = low / slots,
                             .band_high = high / slots,
                             .envelope_low = envelope.low[point] * scale,
                             .envelope_high = envelope.high[point] * scale});
  }
  return result;
}

}  // namespace shoal
