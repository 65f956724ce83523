#include "host/command/merge.hpp"

#include "host/command/stored.hpp"
#include "host/engine/shards.hpp"
#include "host/stocks/test_data.hpp"

namespace shoal {
namespace {

std::vector<StoredShard> load_shards(const Call& call, const Names& folders) {
  std::vector<StoredShard> shards;
  for (const std::string& folder : folders) {
    warn_of_unfinished(call, folder);
    shards.push_back({folder, load_and_warn(call, folder)});
    if (shards.size() > 1) shards.back().checkpoint.spec.input = {};  // Its hash is enough to compare.
  }
  return shards;
}

}  // namespace

MergedShards::MergedShards(const Call& call, const Names& folders) {
  std::vector<StoredShard> shards = load_shards(call, folders);
  spec = shards.front().checkpoint.spec;
  spec.shard = {};
  spec.gpu_parts = {};
  for (const StoredShard& shard : shards) {
    const JobSpec& own = shard.checkpoint.spec;
    for (const int version : own.numerics) spec.add_numerics(version);
    for (const GpuParts& parts : own.gpu_parts) spec.add_gpu_parts(parts);
    // A whole job that is merged into its own folder only stores its checkpoint again.
    if (own.shard.count > 1) files_read.push_back(shard.checkpoint.source);
  }
  data = restored_test_data(spec.input);
  job = make_job(spec, data, Team(call.context()).silent());
  state = join_shards(std::move(shards), job.job->sizes());
  facts = {.ran_on = {.backend = spec.arithmetic, .gpu_path = spec.gpu_path()}, .run = {.shards = folders}};
}

}  // namespace shoal
