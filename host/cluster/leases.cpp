#include "host/cluster/leases.hpp"

#include <chrono>
#include <future>

#include "host/io/text.hpp"

namespace shoal {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Takes in one request and answers it. False if the answer was that nothing is left.
bool answer(const Cluster& cluster, int rank, Ledger& ledger, const std::string& identity,
            std::atomic<int>& signal, Traffic& traffic) {
  const Clock::time_point start = Clock::now();
  const Bytes message = cluster.receive(rank);
  const Json request = Json::from_cbor(message);
  if (request.at("identity") != identity) {
    throw input_error(
        "rank {} has other settings, input or back end than rank 0. Give every rank the same command and "
        "files, and name the --backend if only some nodes have a GPU.",
        rank);
  }
  if (request.at("signal") != 0) signal = request.at("signal").get<int>();
  ledger.report(progress_from_json(request.at("progress")));
  Json lease = Json::array();
  if (signal == 0) {
    for (const Piece& piece :
         ledger.take(number(request.at("least")), number(request.at("most")), cluster.ranks)) {
      lease.push_back({piece.task, piece.range.first, piece.range.count});
    }
  }
  cluster.send(rank, Json::to_cbor(lease));
  traffic = {traffic.messages + 1, traffic.bytes + message.size(), traffic.seconds + seconds_since(start)};
  return !lease.empty();
}

}  // namespace

Traffic lead_ranks(const Cluster& cluster, Crew& crew, Ledger& ledger, const std::string& identity,
                   std::atomic<int>& signal, const std::function<void()>& on_signal) {
  // Only the main thread may call MPI, so this rank's own work goes to another.
  std::future<void> own_work = std::async(std::launch::async, [&] {
    crew.work(
        ledger, [&] { return signal != 0; }, cluster.ranks);
  });
  Traffic traffic;
  bool signal_seen = false;
  try {
    for (int working = cluster.ranks - 1; working > 0;) {
      if (signal != 0 && !std::exchange(signal_seen, true)) on_signal();
      if (const auto rank = cluster.poll()) {
        if (!answer(cluster, *rank, ledger, identity, signal, traffic)) --working;
      } else if (!own_work.valid()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      } else if (own_work.wait_for(std::chrono::milliseconds(1)) == std::future_status::ready) {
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

void follow_leader(const Cluster& cluster, Crew& crew, const std::vector<TaskSize>& sizes,
                   const std::string& identity, const std::atomic<int>& signal) {
  const double least = crew.backend().piece_cost * crew.backend().threads / 16;
  // Leases lengthen with the ranks, which keeps rank 0 at no more than a hundred requests a second.
  const double lease_seconds = std::max(1.0, cluster.ranks / 100.0);
  double most = 16 * least;
  Progress progress;
  for (;;) {
    cluster.send(0, Json::to_cbor({{"identity", identity},
                                   {"signal", signal.load()},
                                   {"least", least},
                                   {"most", most},
                                   {"progress", progress_to_json(progress)}}));
    std::vector<Piece> pieces;
    double cost = 0;
    for (const Json& piece : Json::from_cbor(cluster.receive(0))) {
      pieces.push_back({piece.at(0).get<std::size_t>(),
                        {piece.at(1).get<std::uint64_t>(), piece.at(2).get<std::uint64_t>()}});
      cost += sizes.at(pieces.back().task).cost * static_cast<double>(pieces.back().range.count);
    }
    if (pieces.empty()) return;
    const Clock::time_point start = Clock::now();
    Ledger ledger(sizes, pieces);
    crew.work(ledger, [&] { return signal != 0; });
    progress = ledger.release();
    most = std::clamp(cost * lease_seconds / seconds_since(start), least, 8 * most);
  }
}

}  // namespace shoal
