#include "host/engine/tally.hpp"

namespace shoal {

using kernels::Replicates;

double Moments::sd() const {
  if (count < 2) return missing;
  return std::sqrt(std::max(squares.value() - sum.value() * mean(), 0.0) / static_cast<double>(count - 1));
}

void Tally::merge(Tally other) {
  moments.resize(std::max(moments.size(), other.moments.size()));
  counts.resize(std::max(counts.size(), other.counts.size()));
  for (std::size_t i = 0; i < other.moments.size(); ++i) {
    moments[i].count += other.moments[i].count;
    moments[i].sum.add(other.moments[i].sum);
    moments[i].squares.add(other.moments[i].squares);
  }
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

void merge_progress(Progress& into, Progress&& from) {
  for (auto& [task, part] : from) {
    TaskProgress& whole = into[task];
    for (const Replicates& range : part.done.ranges()) whole.done.add(range);
    whole.tally.merge(std::move(part.tally));
    if (whole.facts.is_null()) whole.facts = std::move(part.facts);
    if (whole.failure.empty()) whole.failure = std::move(part.failure);
  }
}

Json progress_to_json(const Progress& progress) {
  Json stored = Json::array();
  for (const auto& [task, part] : progress) {
    Json entry{{"task", task},
               {"done", Json::array()},
               {"moments", Json::array()},
               {"records", Json::array()},
               {"counts", part.tally.counts},
               {"rejected", part.tally.rejected},
               {"facts", part.facts},
               {"failure", part.failure}};
    for (const Replicates& range : part.done.ranges()) entry["done"].push_back({range.first, range.count});
    for (const Moments& each : part.tally.moments)
      entry["moments"].push_back({each.count, each.sum.to_json(), each.squares.to_json()});
    for (std::size_t kind = 0; kind < part.tally.records.size(); ++kind) {
      for (const auto& [first, bytes] : part.tally.records[kind])
        entry["records"].push_back({kind, first, Json::binary(bytes)});
    }
    stored.push_back(std::move(entry));
  }
  return stored;
}

Progress progress_from_json(const Json& stored) {
  Progress progress;
  for (const Json& entry : stored) {
    TaskProgress& part = progress[entry.at("task").get<std::size_t>()];
    for (const Json& range : entry.at("done"))
      part.done.add({range.at(0).get<std::uint64_t>(), range.at(1).get<std::uint64_t>()});
    for (const Json& each : entry.at("moments")) {
      part.tally.moments.push_back({each.at(0).get<std::uint64_t>(), ExactSum::from_json(each.at(1)),
                                    ExactSum::from_json(each.at(2))});
    }
    for (const Json& block : entry.at("records")) {
      const Bytes& bytes = block.at(2).get_binary();
      part.tally.records.at(block.at(0).get<std::size_t>())[block.at(1).get<std::uint64_t>()] = bytes;
    }
    entry.at("counts").get_to(part.tally.counts);
    entry.at("rejected").get_to(part.tally.rejected);
    entry.at("failure").get_to(part.failure);
    part.facts = entry.at("facts");
  }
  return progress;
}

}  // namespace shoal
