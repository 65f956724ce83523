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

/// Returns the work that a shard has left. Shards are equal parts of all the tasks' replicates, in order.
std::vector<Chunk> pending_chunks(const std::vector<TaskSize>& sizes, Shard shard, const JobState& state);

/// Reorders chunks so that each bundle is contiguous. A bundle is the chunks with one filter group (see
/// TaskSize) and one range of replicates. They go to one engine together, to share simulated attempts.
std::deque<Chunk> in_bundles(const std::vector<TaskSize>& sizes, const std::vector<Chunk>& chunks);

/// Whether all that the state holds is part of a job whose tasks have these sizes.
bool fits_within(const JobState& state, const std::vector<TaskSize>& sizes);

/// Hands out chunks of work and gathers what comes back. Any thread may call it.
class Ledger {
 public:
  Ledger(std::vector<TaskSize> sizes, const std::vector<Chunk>& chunks, JobState state = {});

  /// Returns chunks whose total cost is about `most`, or less near the end so that the `takers` finish
  /// together. Returns none when nothing is left or stop() was called.
  std::vector<Chunk> take(double least, double most, int takers);
  void report(JobState partial);
  void stop();

  /// Runs `action` on the state while no one can change it, unless a report has failed.
  void inspect(const std::function<void(const JobState&)>& action);
  /// Moves the state out. Call it only after all work has ended.
  JobState release() { return std::move(state_); }

  [[nodiscard]] double share_done();

  [[nodiscard]] double cost(std::size_t task, std::uint64_t replicates) const;
  /// How many chunks the bundle at the front has.
  [[nodiscard]] std::size_t bundle_size(const std::deque<Chunk>& chunks) const;
  /// The cost of the work that is left in the bundle at the front.
  [[nodiscard]] double bundle_cost(const std::deque<Chunk>& chunks) const;
  /// Moves about `budget` of work, and at least one replicate, from that bundle to `cut`. Returns its cost.
  double cut_bundle(std::deque<Chunk>& chunks, double budget, std::vector<Chunk>& cut) const;

  /// Called after each report, under the same lock.
  std::function<void(const JobState&)> on_report;

 private:
  /// Removes the chunks of failed tasks from the bundle at the front.
  void drop_failed_tasks();

  std::mutex mutex_;
  std::vector<TaskSize> sizes_;
  std::deque<Chunk> pending_;
  JobState state_;
  bool is_consistent_ = true;
  double total_cost_ = 0;
  double pending_cost_ = 0;
  double done_cost_ = 0;
};

}  // namespace shoal
