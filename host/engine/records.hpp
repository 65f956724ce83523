// A tally's records as typed values, one for each replicate.
#pragma once

#include <cstring>

#include "host/engine/tally.hpp"

namespace shoal {

/// Adds the values of the replicates from `first` on.
template <class Kept>
void keep_records(const std::vector<Kept>& values, std::uint64_t first, Records& records) {
  if (values.empty()) return;
  Bytes& bytes = records[first];
  bytes.resize(values.size() * sizeof(Kept));
  std::memcpy(bytes.data(), values.data(), bytes.size());
}

/// Counts the replicates from 0 up to the first with no record. An older release may have kept none.
template <class Kept>
std::uint64_t unbroken_records(const Records& records) {
  std::uint64_t count = 0;
  for (const auto& [first, bytes] : records) {
    if (first == count) count += bytes.size() / sizeof(Kept);
  }
  return count;
}

/// Returns the values of the first `limit` replicates, or of as many as were kept.
template <class Kept>
std::vector<Kept> kept_records(const Records& records, std::uint64_t limit) {
  std::vector<Kept> values;
  for (const auto& [first, bytes] : records) {
    if (first >= limit) break;
    require_sound_tally(first == values.size() && !bytes.empty() && bytes.size() % sizeof(Kept) == 0);
    const std::size_t count = std::min<std::size_t>(bytes.size() / sizeof(Kept), limit - first);
    values.resize(first + count);
    std::memcpy(&values[first], bytes.data(), count * sizeof(Kept));
  }
  return values;
}

}  // namespace shoal
