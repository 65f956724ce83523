#include "host/engine/cluster/ranks.hpp"

#include <algorithm>
#include <future>
#include <utility>

#include "host/core/stopwatch.hpp"
#include "host/core/text.hpp"
#include "host/engine/cbor.hpp"

namespace shoal {
namespace {

constexpr std::chrono::milliseconds poll_interval(1);

/// From another rank to rank 0.
struct Request {
  std::string identity;
  int signal = 0;
  double least = 0;  ///< the cost of the work that it wants
  double most = 0;
  JobState state;  ///< of its last assignment

  SHOAL_FIELDS(identity, signal, least, most, state)
};

/// Takes in one request and answers it. False if the answer was that nothing is left.
bool answer(const Rank& leader, int sender, Ledger& ledger, Traffic& traffic) {
  const Stopwatch watch;
  const std::string message = leader.cluster.receive(sender);
  Request request;
  Field(request).read(from_cbor(message, "a request"));
  if (request.identity != leader.identity) {
    throw input_error(
        "rank {} has other settings, input or back end than rank 0. Give every rank the same command and "
        "files, and name the --backend if only some nodes have a GPU.",
        sender);
  }
  if (request.signal != 0) leader.interruption.request(request.signal);
  ledger.report(std::move(request.state));
  std::vector<Chunk> assignment;
  if (leader.interruption.signal() == 0)
    assignment = ledger.take(request.least, request.most, leader.cluster.ranks);
  leader.cluster.send(sender, to_cbor(assignment));
  ++traffic.messages;
  traffic.bytes += message.size();
  traffic.handling_seconds += watch.seconds();
  return !assignment.empty();
}

}  // namespace

Traffic lead_ranks(const Rank& rank, Ledger& ledger, const std::function<void()>& on_signal) {
  // Only the main thread may call MPI, so this rank's own work goes to another.
  std::future<void> own_work =
      std::async(std::launch::async, [&] { rank.workers.work(ledger, rank.team, rank.cluster.ranks); });
  Traffic traffic;
  bool signal_seen = false;
  try {
    for (int working = rank.cluster.ranks - 1; working > 0;) {
      if (rank.interruption.signal() != 0 && !std::exchange(signal_seen, true)) on_signal();
      if (const auto sender = rank.cluster.poll()) {
        if (!answer(rank, *sender, ledger, traffic)) --working;
      } else if (!own_work.valid()) {
        std::this_thread::sleep_for(poll_interval);
      } else if (own_work.wait_for(poll_interval) == std::future_status::ready) {
        own_work.get();
      }
    }
  } catch (...) {
    ledger.stop();
    throw;
  }
  if (own_work.valid()) own_work.get();
  return traffic;
}

void follow_leader(const Rank& rank, const std::vector<TaskSize>& sizes) {
  // Assignments lengthen with the ranks, which keeps rank 0 at no more than this many requests a second.
  constexpr double most_requests = 100;
  constexpr double fastest_growth = 8;
  const double wanted_seconds = std::max(1.0, rank.cluster.ranks / most_requests);
  const double round = rank.workers.backend().largest_chunk() * rank.workers.backend().threads;
  Request request{.identity = rank.identity, .least = round / 16, .most = round};
  for (;;) {
    request.signal = rank.interruption.signal();
    rank.cluster.send(0, to_cbor(request));
    std::vector<Chunk> assignment;
    Field(assignment).read(from_cbor(rank.cluster.receive(0), "an assignment"));
    if (assignment.empty()) return;
    double cost = 0;
    for (const Chunk& chunk : assignment)
      cost += sizes.at(chunk.task).cost * static_cast<double>(chunk.range.count);

    const Stopwatch watch;
    Ledger ledger(sizes, assignment);
    rank.workers.work(ledger, rank.team);
    request.state = ledger.release();
    request.most =
        std::clamp(cost * wanted_seconds / watch.seconds(), request.least, fastest_growth * request.most);
  }
}

}  // namespace shoal
