#pragma once

#include <deque>
#include <mutex>

#include "host/engine/job.hpp"

namespace shoal {

struct Piece {
  std::size_t task = 0;
  kernels::Replicates range;
};

struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  bool operator==(const Shard&) const = default;
};

/// The shard's part of the job, less what is done. Shards are equal runs of the tasks' replicates laid end to
/// end.
std::vector<Piece> pending_pieces(const std::vector<TaskSize>& sizes, Shard shard, const Progress& progress);

/// Hands out pieces of work and gathers what comes back. Any thread may call it.
class Ledger {
 public:
  Ledger(std::vector<TaskSize> sizes, const std::vector<Piece>& pieces, Progress progress = {});

  /// Pieces that cost about `most` together, and less near the end so that `takers` finish at once.
  /// Empty when nothing is left or stop() was called.
  std::vector<Piece> take(double least, double most, int takers);
  void report(Progress partial);
  void stop();

  /// Runs `action` on the progress while no one can change it.
  void inspect(const std::function<void(const Progress&)>& action);
  /// Once all work has ended.
  Progress release() { return std::move(progress_); }

  /// Called after each report, under the same lock, with the share of the work that is done.
  std::function<void(const Progress&, double)> on_report;

 private:
  [[nodiscard]] double cost(std::size_t task, std::uint64_t replicates) const;

  std::mutex mutex_;
  std::vector<TaskSize> sizes_;
  std::deque<Piece> pending_;
  Progress progress_;
  double total_cost_ = 0;
  double pending_cost_ = 0;
  double done_cost_ = 0;
};

}  // namespace shoal
