#pragma once

#include "host/command/call.hpp"
#include "host/command/job.hpp"

namespace shoal {

/// The finished job that the shards in these folders make up. Its job refers to its data, so it stays in
/// place.
struct MergedShards {
  MergedShards(const Call& call, const Names& folders);
  MergedShards(const MergedShards&) = delete;
  MergedShards& operator=(const MergedShards&) = delete;

  JobSpec spec;
  TestData data;
  AnyJob job;
  JobState state;
  WorkFacts facts;
  Names files_read;  ///< the checkpoints that the result may not replace
};

}  // namespace shoal
