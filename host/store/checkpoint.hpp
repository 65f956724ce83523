// A job's whole state on disk. Shards and finished runs are checkpoints too (docs/output.md).
#pragma once

#include <filesystem>
#include <optional>

#include "host/engine/ledger.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// All that is needed to build a job again.
struct JobSpec {
  Provenance provenance;
  TestInput input;
  Json plan;  ///< a sweep's axes; otherwise null
  Shard shard;
  std::string arithmetic;  ///< see Backend
};

struct Checkpoint {
  JobSpec spec;
  Progress progress;
};

/// How two jobs differ, leaving the shard and the `ignored` settings aside; empty if they do not.
std::string job_difference(const JobSpec& stored, const JobSpec& wanted,
                           const std::vector<std::string>& ignored = {});

/// Writes two copies, each atomically, so that damage to one loses nothing.
void save_checkpoint(const std::filesystem::path& folder, const JobSpec& spec, const Progress& progress);

bool has_checkpoint(const std::filesystem::path& folder);

/// Falls back on the second copy, with a warning, if the first is damaged. InputError if neither is whole.
Checkpoint load_checkpoint(const std::filesystem::path& folder, Warnings& warnings);

void remove_checkpoint(const std::filesystem::path& folder);

}  // namespace shoal
