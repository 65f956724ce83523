#include "host/engine/cluster/ranks.hpp"

#include <algorithm>
#include <future>
#include <utility>

#include "host/core/stopwatch.hpp"
#include "host/engine/cbor.hpp"

namespace shoal {
namespace {

constexpr std::chrono::milliseconds poll_interval(1);

/// The message with which another rank returns its results to rank 0 and asks for more work.
struct Request {
  std::string identity;
  int signal = 0;
  double least = 0;  ///< `least` and `most` bound the cost of the work that it wants
  double most = 0;
  JobState state;  ///< the results of its last assignment
  std::optional<Failure> failure;

  SHOAL_FIELDS(identity, signal, least, most, state, failure)
};

Request read_request(const std::string& message) {
  Request request;
  Field(request).read(from_cbor(message, "a request"));
  return request;
}

/// An empty assignment tells the rank to stop.
void hand_out(Cluster& cluster, int rank, const std::vector<Chunk>& assignment) {
  mpi::send(rank, to_cbor(assignment));
  if (assignment.empty()) --cluster.unfinished;
}

/// Receives one request and answers it.
void answer(const Rank& leader, int sender, Ledger& ledger, Traffic& traffic) {
  const Stopwatch watch;
  const std::string message = mpi::receive(sender);
  Request request = read_request(message);
  if (request.failure) {
    --leader.cluster.unfinished;
    throw RankFailed(*request.failure);
  }
  if (request.identity != leader.identity) {
    hand_out(leader.cluster, sender, {});
    throw input_error(
        "rank {} has other settings, input or back end than rank 0. Give every rank the same command and "
        "files, and name the --backend if only some nodes have a GPU. To let each task run its own command "
        "alone, add --no-mpi.",
        sender);
  }
  if (request.signal != 0) leader.interruption.request(request.signal);
  ledger.report(std::move(request.state));
  std::vector<Chunk> assignment;
  if (leader.interruption.signal() == 0)
    assignment = ledger.take(request.least, request.most, leader.cluster.ranks);
  hand_out(leader.cluster, sender, assignment);
  ++traffic.messages;
  traffic.bytes += message.size();
  traffic.handling_seconds += watch.seconds();
}

void serve_followers(const Rank& rank, Ledger& ledger, std::future<void>& own_work,
                     const std::function<void()>& on_signal, Traffic& traffic) {
  bool signal_seen = false;
  while (rank.cluster.unfinished > 0) {
    if (rank.interruption.signal() != 0 && !std::exchange(signal_seen, true)) on_signal();
    if (const auto sender = mpi::poll()) {
      answer(rank, *sender, ledger, traffic);
    } else if (!own_work.valid()) {
      std::this_thread::sleep_for(poll_interval);
    } else if (own_work.wait_for(poll_interval) == std::future_status::ready) {
      own_work.get();
    }
  }
  if (own_work.valid()) own_work.get();
}

}  // namespace

// Where this is inlined, GCC 12 wrongly warns that std::stop_source reads itself before it is set.
Interruption::Interruption() = default;

Traffic lead_ranks(const Rank& rank, Ledger& ledger, const std::function<void()>& on_signal) {
  // Only the main thread may call MPI, so this rank's own work runs on another thread.
  std::packaged_task<void()> work([&] { rank.workers.work(ledger, rank.team, rank.cluster.ranks); });
  std::future<void> own_work = work.get_future();
  std::thread worker = start_thread(std::ref(work));
  Traffic traffic;
  try {
    serve_followers(rank, ledger, own_work, on_signal, traffic);
  } catch (...) {
    rank.interruption.stop();
    worker.join();
    throw;
  }
  worker.join();
  return traffic;
}

void follow_leader(const Rank& rank, const std::vector<TaskSize>& sizes) {
  // Assignments lengthen with the ranks, which keeps rank 0 at no more than this many requests a second.
  constexpr double most_requests = 100;
  constexpr double fastest_growth = 8;
  const double wanted_seconds = std::max(1.0, rank.cluster.ranks / most_requests);
  const double round = rank.workers.backend().largest_chunk() * rank.workers.backend().threads;
  const double usual_least = round / 16;
  // The first assignment is short: few attempts may pass, and it reaches no checkpoint until it is over.
  Request request{.identity = rank.identity, .least = usual_least, .most = usual_least};
  for (;;) {
    request.signal = rank.interruption.signal();
    mpi::send(0, to_cbor(request));
    std::vector<Chunk> assignment;
    Field(assignment).read(from_cbor(mpi::receive(0), "an assignment"));
    if (assignment.empty()) return;
    double cost = 0;
    for (const Chunk& chunk : assignment)
      cost += sizes.at(chunk.task).cost * static_cast<double>(chunk.range.count);

    const Stopwatch watch;
    Ledger ledger(sizes, assignment);
    rank.workers.work(ledger, rank.team);
    request.state = ledger.release();
    request.most = std::min(cost * wanted_seconds / watch.seconds(), fastest_growth * request.most);
    request.least = std::min(usual_least, request.most);
  }
}

void report_to_leader(const Cluster& cluster, Failure failure) {
  failure.rank = cluster.rank;
  mpi::send(0, to_cbor(Request{.failure = std::move(failure)}));
}

bool dismiss_followers(Cluster& cluster) {
  constexpr double patience_seconds = 10;
  const Stopwatch watch;
  while (cluster.unfinished > 0 && watch.seconds() < patience_seconds) {
    const std::optional<int> sender = mpi::poll();
    if (!sender) {
      std::this_thread::sleep_for(poll_interval);
    } else if (read_request(mpi::receive(*sender)).failure) {
      --cluster.unfinished;
    } else {
      hand_out(cluster, *sender, {});
    }
  }
  return cluster.unfinished == 0;
}

}  // namespace shoal
