// One job over many ranks. Rank 0 keeps the ledger and works too. Each other rank asks it for a lease of
// about a second's work and returns the tallies with its next request, so a faster rank simply gets more.
#pragma once

#include <atomic>

#include "host/cluster/cluster.hpp"
#include "host/engine/crew.hpp"

namespace shoal {

struct Traffic {
  std::uint64_t messages = 0;  ///< received by rank 0, as are `bytes`
  std::uint64_t bytes = 0;
  double seconds = 0;  ///< that rank 0 spent handling them
};

/// On rank 0. `identity` must be the same on every rank. `signal` is the number of a stop signal, or 0; it is
/// also set here when another rank got one. `on_signal` runs once, as soon as it is set.
Traffic lead_ranks(const Cluster& cluster, Crew& crew, Ledger& ledger, const std::string& identity,
                   std::atomic<int>& signal, const std::function<void()>& on_signal);

/// On every other rank.
void follow_leader(const Cluster& cluster, Crew& crew, const std::vector<TaskSize>& sizes,
                   const std::string& identity, const std::atomic<int>& signal);

}  // namespace shoal
