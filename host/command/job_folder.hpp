#pragma once

#include <utility>

#include "host/cli/session.hpp"

namespace shoal {

/// A job's use of the folder of --out: what it carries on from, and where it saves. Without --out, nothing.
class JobFolder {
 public:
  /// Fails if the folder holds anything that the job may not replace. Otherwise it changes nothing.
  JobFolder(Session& session, const JobSpec& spec, const std::vector<TaskSize>& sizes);

  [[nodiscard]] bool exists() const { return folder_ != nullptr; }

  /// What the folder has done of this job; nothing if the job starts from the beginning.
  std::optional<Checkpoint> take_stored() { return std::exchange(stored_, {}); }

  /// Throws RunError.
  void save(const JobSpec& spec, const JobState& state) const;

  /// For a job that can have no result. What it was to replace is then the folder's only job again.
  void withdraw() const;

  [[nodiscard]] const CheckpointFiles& files() const { return files_; }

 private:
  void find_stored(const JobSpec& spec, const std::vector<TaskSize>& sizes);

  const Session& session_;
  OutputFolder* folder_ = nullptr;
  std::optional<Checkpoint> stored_;
  CheckpointFiles files_ = main_checkpoint;
};

/// The back end on which the folder's part of this job ran, if it has one that will be kept; otherwise empty.
std::string stored_arithmetic(const Session& session, JobSpec spec);

/// Release 1.0 ran `risk` at steepness 1 alone. The command that began such a job must still carry it on, so
/// unless it names a steepness it takes that one.
void keep_stored_steepness(Session& session);

}  // namespace shoal
