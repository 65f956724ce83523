#pragma once

#include "host/engine/checkpoint.hpp"

namespace shoal {

/// Parses "I/N". Throws InputError if the text is malformed.
Shard parse_shard(const std::string& text);

struct StoredShard {
  std::string folder;
  Checkpoint checkpoint;
};

/// Joins the shards of one job, whose tasks have these sizes. Missing, repeated, unfinished and mismatched
/// shards are refused by name.
JobState join_shards(std::vector<StoredShard> shards, const std::vector<TaskSize>& sizes);

}  // namespace shoal
