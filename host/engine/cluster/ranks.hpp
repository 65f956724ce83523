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

  /// Returns 0 if no signal has arrived.
  [[nodiscard]] int signal() const { return signal_; }
  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

 private:
  std::atomic<int> signal_ = 0;
  std::stop_source source_;
};

struct Traffic {
  std::uint64_t messages = 0;  ///< the messages that rank 0 received
  std::uint64_t bytes = 0;
  double handling_seconds = 0;  ///< the time that rank 0 spent on them

  SHOAL_FIELDS(messages, bytes, handling_seconds)
};

/// How a rank failed, as it tells rank 0.
struct Failure {
  int rank = 0;
  int status = 0;  ///< the exit status
  std::string message;

  SHOAL_FIELDS(rank, status, message)
};

/// Thrown on rank 0 when another rank has failed.
class RankFailed : public RunError {
 public:
  explicit RankFailed(Failure reported) : RunError(reported.message), failure(std::move(reported)) {}

  Failure failure;
};

/// What one rank needs to take part in a job.
struct Rank {
  Cluster& cluster;
  Workers& workers;
  const Team& team;  ///< stops on the interruption's token
  Interruption& interruption;
  std::string identity;  ///< identifies the job; it must be the same on every rank
};

/// Runs the job on rank 0. `on_signal` is called once, as soon as this rank or another is interrupted.
Traffic lead_ranks(const Rank& rank, Ledger& ledger, const std::function<void()>& on_signal);

/// Runs the job on any rank other than 0.
void follow_leader(const Rank& rank, const std::vector<TaskSize>& sizes);

/// Sends a failure to rank 0 in place of the next request. Rank 0 does not answer it.
void report_to_leader(const Cluster& cluster, Failure failure);

/// Tells each rank to stop, from rank 0 after a failure. Returns false if some did not ask for work in time.
bool dismiss_followers(Cluster& cluster);

}  // namespace shoal
