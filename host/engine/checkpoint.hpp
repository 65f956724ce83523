// A job's whole state on disk. Shards and finished runs are checkpoints too (docs/output.md).
#pragma once

#include <filesystem>
#include <optional>

#include "host/core/text.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// All that is needed to build a job again.
struct JobSpec {
  std::string command;
  Record given_settings;  ///< by key, less those that follow the preset
  Record settings;        ///< all that the command reads; not stored, so whoever loads a job fills them in
  std::string input_hash;
  Value input;
  Value plan;  ///< a sweep's axes
  Shard shard;
  std::string arithmetic;  ///< see Backend
};

struct Checkpoint {
  JobSpec spec;
  JobState state;
  std::string source;  ///< the file that it was read from
};

/// How two jobs differ, leaving the shard and the `ignored` settings aside; empty if they do not.
std::string job_difference(const JobSpec& stored, const JobSpec& wanted, const Names& ignored = {});

/// Writes two copies, each atomically, so that damage to one loses nothing.
void save_checkpoint(const std::filesystem::path& folder, const JobSpec& spec, const JobState& state);

bool has_checkpoint(const std::filesystem::path& folder);

/// Falls back on the second copy, with a warning, if the first is damaged. InputError if neither is whole.
Checkpoint load_checkpoint(const std::filesystem::path& folder, Names& warnings);

void remove_checkpoint(const std::filesystem::path& folder);

}  // namespace shoal
