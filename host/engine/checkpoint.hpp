// A job's whole state on disk. Shards and finished runs are checkpoints too (docs/output.md).
#pragma once

#include <filesystem>

#include "host/core/message.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// Parts of a job that ran alike on a GPU, each as a shard or up to a stop.
struct GpuParts {
  std::string path;  ///< as in BackendFacts, as is the next
  std::string hardware;
  std::uint64_t count = 1;

  SHOAL_FIELDS(path, hardware, count)
};

/// All that is needed to build a job again.
struct JobSpec {
  std::string command;
  Record given_settings;  ///< by key, less those that follow the preset
  Record settings;        ///< all that the command reads; not stored, so whoever loads a job fills them in
  std::string input_hash;
  Value input;
  Value plan;  ///< a sweep's axes
  Shard shard;
  std::string arithmetic;     ///< see Backend
  std::vector<int> numerics;  ///< each numerics_version that has added to the tallies, in order
  std::vector<GpuParts> gpu_parts;

  void add_numerics(int version);
  void add_gpu_parts(const GpuParts& parts);
  /// Of all its parts, as in BackendFacts.
  [[nodiscard]] std::string gpu_path() const;
};

struct Checkpoint {
  JobSpec spec;
  JobState state;
  std::string source;  ///< the file that it was read from
};

/// Fills in what the earlier release that wrote this format did not store (old_checkpoints.cpp).
void bring_up_to_date(JobSpec& spec, int format);

/// How two jobs differ, leaving the shard and the `ignored` settings aside; empty if they do not.
std::string job_difference(const JobSpec& stored, const JobSpec& wanted, Names ignored = {});

/// What to tell the user of tallies that did not all come from this release's numerics; empty if they did.
std::string numerics_warning(const JobSpec& spec);

/// What to tell the user of a job whose parts cuFFT may have rounded differently; empty if it cannot have.
std::string rounding_warning(const JobSpec& spec);

/// The names of a checkpoint's two copies. With two, damage to one loses nothing.
using CheckpointFiles = std::array<std::string_view, 2>;

/// Of the folder's own job.
constexpr CheckpointFiles main_checkpoint{"checkpoint.shoal", "checkpoint.shoal.copy"};
/// Of a job that will extend or replace the folder's own, which stays whole until this one is finished.
constexpr CheckpointFiles next_checkpoint{"checkpoint.next.shoal", "checkpoint.next.shoal.copy"};

std::string checkpoint_bytes(const JobSpec& spec, const JobState& state);

bool has_checkpoint(const std::filesystem::path& folder, const CheckpointFiles& files = main_checkpoint);

/// Whether either copy matches its hash, which shows that shoal wrote it.
bool has_whole_checkpoint(const std::filesystem::path& folder, const CheckpointFiles& files);

/// Falls back on the second copy, with a warning, if the first is damaged. InputError if neither is whole.
Checkpoint load_checkpoint(const std::filesystem::path& folder, Names& warnings,
                           const CheckpointFiles& files = main_checkpoint);

}  // namespace shoal
