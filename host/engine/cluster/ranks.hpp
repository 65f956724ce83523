// One job over many ranks. Rank 0 keeps the ledger and works too. Each other rank asks it for an assignment
// of about a second's work and returns the tallies with its next request, so a faster rank simply gets more.
#pragma once

#include <atomic>

#include "host/engine/cluster/cluster.hpp"
#include "host/engine/workers.hpp"

namespace shoal {

/// A request to stop that remembers the signal behind it, which the ranks pass on to rank 0.
class Interruption {
 public:
  Interruption();

  void request(int signal) {
    signal_ = signal;
    stop();
  }
  void stop() { source_.request_stop(); }

  /// 0 if there has been none.
  [[nodiscard]] int signal() const { return signal_; }
  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

 private:
  std::atomic<int> signal_ = 0;
  std::stop_source source_;
};

struct Traffic {
  std::uint64_t messages = 0;  ///< received by rank 0, as are `bytes`
  std::uint64_t bytes = 0;
  double handling_seconds = 0;  ///< that rank 0 spent on them

  SHOAL_FIELDS(messages, bytes, handling_seconds)
};

/// How a rank failed, as it tells rank 0.
struct Failure {
  int rank = 0;
  int status = 0;  ///< of the program's exit
  std::string message;

  SHOAL_FIELDS(rank, status, message)
};

/// Thrown on rank 0 when another rank has failed.
class RankFailed : public RunError {
 public:
  explicit RankFailed(Failure reported) : RunError(reported.message), failure(std::move(reported)) {}

  Failure failure;
};

/// What one rank brings to the job.
struct Rank {
  Cluster& cluster;
  Workers& workers;
  const Team& team;  ///< stops on the interruption's token
  Interruption& interruption;
  std::string identity;  ///< of the job; it must be the same on every rank
};

/// On rank 0. `on_signal` runs once, as soon as this rank or another is interrupted.
Traffic lead_ranks(const Rank& rank, Ledger& ledger, const std::function<void()>& on_signal);

/// On every other rank.
void follow_leader(const Rank& rank, const std::vector<TaskSize>& sizes);

/// On another rank, in the place of its next request. It gets no answer.
void report_to_leader(const Cluster& cluster, Failure failure);

/// On rank 0 after a failure: answers each rank's next request with no work. False if some have not asked in
/// time.
bool dismiss_followers(Cluster& cluster);

}  // namespace shoal
