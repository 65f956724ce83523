#pragma once

#include <deque>
#include <mutex>

#include "host/engine/job.hpp"

namespace shoal {

struct Chunk {
  std::size_t task = 0;
  kernels::Replicates range;

  SHOAL_ITEMS(task, range.first, range.count)
};

struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  SHOAL_ITEMS(index, count)
  bool operator==(const Shard&) const = default;
};

/// The shard's part of the job, less what is done. Shards are equal runs of the tasks' replicates laid end to
/// end.
std::vector<Chunk> pending_chunks(const std::vector<TaskSize>& sizes, Shard shard, const JobState& state);

/// Chunks of one filter_group (see TaskSize) and one range make a *bundle*, which is kept together and cut alike so
/// that one engine gets all of it. This moves each up behind the first of its bundle.
std::deque<Chunk> in_bundles(const std::vector<TaskSize>& sizes, const std::vector<Chunk>& chunks);

/// Whether all that the state holds is part of a job whose tasks have these sizes.
bool fits_within(const JobState& state, const std::vector<TaskSize>& sizes);

/// Hands out chunks of work and gathers what comes back. Any thread may call it.
class Ledger {
 public:
  Ledger(std::vector<TaskSize> sizes, const std::vector<Chunk>& chunks, JobState state = {});

  /// Chunks that cost about `most` together, and less near the end so that `takers` finish at once.
  /// Empty when nothing is left or stop() was called.
  std::vector<Chunk> take(double least, double most, int takers);
  void report(JobState partial);
  void stop();

  /// Runs `action` on the state while no one can change it, unless a report has failed.
  void inspect(const std::function<void(const JobState&)>& action);
  /// Once all work has ended.
  JobState release() { return std::move(state_); }

  [[nodiscard]] double share_done();

  [[nodiscard]] double cost(std::size_t task, std::uint64_t replicates) const;
  /// How many chunks the bundle at the front has.
  [[nodiscard]] std::size_t bundle_size(const std::deque<Chunk>& chunks) const;
  /// What is left of that bundle.
  [[nodiscard]] double bundle_cost(const std::deque<Chunk>& chunks) const;
  /// Moves replicates that cost about `budget`, and never none, from that bundle to `cut`. Returns their
  /// cost.
  double cut_bundle(std::deque<Chunk>& chunks, double budget, std::vector<Chunk>& cut) const;

  /// Called after each report, under the same lock.
  std::function<void(const JobState&)> on_report;

 private:
  /// From the bundle at the front.
  void drop_failed_tasks();

  std::mutex mutex_;
  std::vector<TaskSize> sizes_;
  std::deque<Chunk> pending_;
  JobState state_;
  bool is_whole_ = true;
  double total_cost_ = 0;
  double pending_cost_ = 0;
  double done_cost_ = 0;
};

}  // namespace shoal
