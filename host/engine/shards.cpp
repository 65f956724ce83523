#include "host/engine/shards.hpp"

#include <charconv>

namespace shoal {

Shard parse_shard(const std::string& text) {
  constexpr std::uint64_t most_shards = 1'000'000;
  const auto read = [](std::string_view digits, std::uint64_t& value) {
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return error == std::errc() && end == digits.data() + digits.size();
  };
  Shard shard;
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos || !read(text.substr(0, slash), shard.index) ||
      !read(text.substr(slash + 1), shard.count) || shard.index >= shard.count || shard.count > most_shards) {
    throw input_error(
        "--shard {} is not allowed. Give I/N with I from 0 to N - 1, such as 0/4; N is at most {}.", text,
        with_commas(most_shards));
  }
  return shard;
}

JobState join_shards(std::vector<StoredShard> shards, const std::vector<TaskSize>& sizes) {
  const StoredShard& first = shards.front();
  const std::uint64_t count = first.checkpoint.spec.shard.count;
  std::map<std::uint64_t, std::string> folders;
  for (const StoredShard& each : shards) {
    const Shard& shard = each.checkpoint.spec.shard;
    std::string difference = job_difference(each.checkpoint.spec, first.checkpoint.spec);
    if (difference.empty() && shard.count != count)
      difference = fmt::format("it is one of {} shards, not of {}", shard.count, count);
    if (!difference.empty()) {
      throw input_error("{} does not match {}: {}. Run that shard again with the same command.", each.folder,
                        first.folder, difference);
    }
    if (const auto [other, is_new] = folders.try_emplace(shard.index, each.folder); !is_new) {
      throw input_error("shard {}/{} is repeated: it is in {} and in {}. Name it once.", shard.index, count,
                        other->second, each.folder);
    }
    require_sound_tally(fits_within(each.checkpoint.state, sizes));
    if (!pending_chunks(sizes, shard, each.checkpoint.state).empty()) {
      throw input_error("{}: shard {}/{} is not finished. Run its command again with --resume.", each.folder,
                        shard.index, count);
    }
  }
  std::vector<std::string> absent;
  for (std::uint64_t index = 0; index < count; ++index) {
    if (!folders.contains(index)) absent.push_back(fmt::format("{}/{}", index, count));
  }
  if (!absent.empty())
    throw input_error("missing shard {}. Run each with --shard, and name its folder too.",
                      listing(absent, 20));

  JobState state;
  for (StoredShard& each : shards) merge_states(state, std::move(each.checkpoint.state));
  return state;
}

}  // namespace shoal
