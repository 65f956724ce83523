// A job's whole state on disk. Shards and finished runs are checkpoints too (docs/output.md).
#pragma once

#include <filesystem>

#include "host/core/message.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// Counts the parts of a job (shards, or runs up to a stop) that used the same GPU path and hardware.
struct GpuParts {
  std::string path;  ///< `path` and `hardware` are spelled as in BackendFacts
  std::string hardware;
  std::uint64_t count = 1;

  SHOAL_FIELDS(path, hardware, count)
};

/// All that is needed to build a job again.
struct JobSpec {
  std::string command;
  Record given_settings;  ///< by key, without those that take their value from the preset
  Record settings;        ///< all that the command reads; not stored, so the loader fills them in
  std::string input_hash;
  Value input;
  Value plan;       ///< a sweep's axes
  Value own_input;  ///< what the command read in place of series or fits, such as a life table
  Value pilot;  ///< what a pilot run chose for the job to simulate, such as the rules that are being tuned
  Shard shard;
  std::string arithmetic;     ///< see Backend::arithmetic()
  std::vector<int> numerics;  ///< each numerics_version that has added to the tallies, in order
  std::vector<GpuParts> gpu_parts;

  void add_numerics(int version);
  void add_gpu_parts(const GpuParts& parts);
  /// The GPU path or paths that the job's parts took, spelled as in BackendFacts.
  [[nodiscard]] std::string gpu_path() const;
};

struct Checkpoint {
  JobSpec spec;
  JobState state;
  std::string source;  ///< the file that it was read from
};

/// Fills in what the earlier release that wrote this format did not store (old_checkpoints.cpp).
void bring_up_to_date(JobSpec& spec, int format);

/// Describes how two jobs differ, apart from the shard and the `ignored` settings. Empty if they match.
std::string job_difference(const JobSpec& stored, const JobSpec& wanted, Names ignored = {});

/// Returns a warning if some tallies came from another version of the numerics, or else an empty string.
std::string numerics_warning(const JobSpec& spec);

/// Returns a warning if cuFFT may have rounded the job's parts differently, or else an empty string.
std::string rounding_warning(const JobSpec& spec);

/// The names of a checkpoint's two copies. With two, damage to one loses nothing.
using CheckpointFiles = std::array<std::string_view, 2>;

/// The checkpoint of the job whose results the folder holds.
constexpr CheckpointFiles main_checkpoint{"checkpoint.shoal", "checkpoint.shoal.copy"};
/// The checkpoint of a job that will extend or replace the main one, which is kept until that job ends.
constexpr CheckpointFiles next_checkpoint{"checkpoint.next.shoal", "checkpoint.next.shoal.copy"};

std::string checkpoint_bytes(const JobSpec& spec, const JobState& state);

bool has_checkpoint(const std::filesystem::path& folder, const CheckpointFiles& files = main_checkpoint);

/// Whether either copy matches its hash, which shows that shoal wrote it.
bool has_whole_checkpoint(const std::filesystem::path& folder, const CheckpointFiles& files);

/// Uses the second copy, with a warning, if the first is damaged. Throws InputError if both are.
Checkpoint load_checkpoint(const std::filesystem::path& folder, Names& warnings,
                           const CheckpointFiles& files = main_checkpoint);

}  // namespace shoal
