#pragma once

#include <utility>

#include "host/command/call.hpp"

namespace shoal {

/// The checkpoints of a job in the folder of --out. Without that option it loads and saves nothing.
class JobFolder {
 public:
  /// Fails if the folder holds anything that the job may not replace. Otherwise it changes nothing.
  JobFolder(Call& call, const JobSpec& spec, const std::vector<TaskSize>& sizes);

  [[nodiscard]] bool exists() const { return folder_ != nullptr; }

  /// The part of this job that the folder holds, or nothing if the job starts from the beginning.
  std::optional<Checkpoint> take_stored() { return std::exchange(stored_, {}); }

  /// Writes a checkpoint. Throws RunError if it cannot.
  void save(const JobSpec& spec, const JobState& state) const;

  /// Removes the checkpoint of a job that can have no result, if it was to replace another job.
  void withdraw() const;

  [[nodiscard]] const CheckpointFiles& files() const { return files_; }

 private:
  OutputFolder* folder_ = nullptr;
  std::optional<Checkpoint> stored_;
  CheckpointFiles files_ = main_checkpoint;
};

/// Loads a checkpoint, and works out all its settings from those that it holds. `call` gets any warning.
Checkpoint load_job(const std::string& folder, const CheckpointFiles& files, const Call* call = nullptr);

/// The jobs in the folder of --out that the call might carry on, with the latest first.
std::vector<JobSpec> resumable_jobs(const Call& call);

/// The stored part of this job, whatever its back end and its pilot run, or nothing if no part will be kept.
std::optional<JobSpec> stored_job(const Call& call, JobSpec spec);

}  // namespace shoal
