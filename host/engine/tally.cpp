#include "host/engine/tally.hpp"

#include <algorithm>

namespace shoal {

using kernels::Replicates;

void Moments::merge(const Moments& other) {
  count += other.count;
  sum.add(other.sum);
  squares.add(other.squares);
}

double Moments::sd() const {
  if (count < 2) return missing;
  return std::sqrt(std::max(squares.value() - sum.value() * mean(), 0.0) / static_cast<double>(count - 1));
}

Tally::Tally(const kernels::Totals& totals) {
  const auto moments_of = [](const kernels::StatisticTotals& statistic) {
    Moments exact{.count = statistic.count};
    exact.sum.add(statistic.sum);
    exact.squares.add(statistic.squares);
    return exact;
  };
  for (const kernels::StatisticTotals& statistic :
       std::span(totals.statistics).first(totals.statistics.size() - 1)) {
    moments.push_back(moments_of(statistic));
    counts.insert(counts.end(), {statistic.at_or_below, statistic.at_or_above});
  }
  sigma = moments_of(totals.statistics.back());
  counts.insert(counts.end(), totals.curves.begin(), totals.curves.end());
}

Tally::Tally(kernels::HarvestTotals totals, std::uint64_t replicates)
    : counts(std::move(totals.series_below)) {
  using kernels::Yield;
  using kernels::YieldTerm;
  const HarvestLayout layout{totals.sums.size() / YieldTerm::count / Yield::count};
  moments.resize(layout.size(), {.count = replicates});
  for (std::size_t row = 0; row < layout.scenarios * Yield::count; ++row) {
    const kernels::SplitSum* sums = &totals.sums[row * YieldTerm::count];
    const std::size_t place = layout.place(row / Yield::count, row % Yield::count);
    moments[place].sum.add(sums[YieldTerm::value]);
    moments[place].squares.add(sums[YieldTerm::square]);
    moments[place + 1].sum.add(sums[YieldTerm::difference]);
    moments[place + 1].squares.add(sums[YieldTerm::difference_square]);
  }
}

void Tally::merge(Tally other) {
  // An empty tally takes over the other's memory.
  if (moments.size() < other.moments.size()) moments.swap(other.moments);
  if (counts.size() < other.counts.size()) counts.swap(other.counts);
  for (std::size_t i = 0; i < other.moments.size(); ++i) moments[i].merge(other.moments[i]);
  sigma.merge(other.sigma);
  log_minimum.merge(other.log_minimum);
  for (std::size_t i = 0; i < other.counts.size(); ++i) counts[i] += other.counts[i];
  for (std::size_t i = 0; i < records.size(); ++i) records[i].merge(other.records[i]);
  for (std::size_t i = 0; i < rejected.size(); ++i) rejected[i] += other.rejected[i];
}

void ReplicateSet::add(Replicates range) {
  if (range.count == 0) return;
  auto next = std::find_if(ranges_.begin(), ranges_.end(),
                           [&](const Replicates& held) { return held.end() > range.first; });
  if (next != ranges_.end() && next->first < range.end()) {
    throw RunError("replicate " + std::to_string(std::max(range.first, next->first)) +
                   " would be counted twice.");
  }
  if (next != ranges_.end() && next->first == range.end()) {
    range.count += next->count;
    next = ranges_.erase(next);
  }
  if (next != ranges_.begin() && std::prev(next)->end() == range.first) {
    std::prev(next)->count += range.count;
  } else {
    ranges_.insert(next, range);
  }
}

std::vector<Replicates> ReplicateSet::missing_from(Replicates range) const {
  std::vector<Replicates> gaps;
  std::uint64_t at = range.first;
  for (const Replicates& held : ranges_) {
    if (held.first >= range.end()) break;
    if (held.first > at) gaps.push_back({at, held.first - at});
    at = std::max(at, held.end());
  }
  if (at < range.end()) gaps.push_back({at, range.end() - at});
  return gaps;
}

void require_sound_tally(bool is_sound) {
  if (is_sound) return;
  throw InputError("the checkpoint's tallies do not fit its job. Run that job again with --overwrite.");
}

void merge_states(JobState& into, JobState&& from) {
  for (auto& [task, part] : from) {
    TaskState& whole = into[task];
    for (const Replicates& range : part.done.ranges()) whole.done.add(range);
    whole.tally.merge(std::move(part.tally));
    // The facts are the same in every part, but those of an old checkpoint are fewer.
    if (part.facts && !(whole.facts && present(whole.facts->fitted_sigma)))
      whole.facts = std::move(part.facts);
    if (whole.failure.empty()) whole.failure = std::move(part.failure);
  }
}

}  // namespace shoal
