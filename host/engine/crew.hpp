#pragma once

#include <optional>

#include "host/engine/backend.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// The threads of one process, each with its own engine.
class Crew {
 public:
  Crew(const Job& job, Backend backend)
      : job_(job), backend_(std::move(backend)), workers_(backend_.threads) {}

  /// Works until the ledger is empty or `interrupted` says so. `ranks` counts the crews that share the
  /// ledger.
  void work(Ledger& ledger, const std::function<bool()>& interrupted = nullptr, int ranks = 1);

  /// For a result's `run`.
  [[nodiscard]] Json describe() const;
  [[nodiscard]] const Backend& backend() const { return backend_; }

 private:
  struct Worker {
    std::unique_ptr<kernels::Engine> engine;
    std::optional<std::size_t> loaded;
    Task task;
    kernels::Outcome outcome;
  };

  TaskProgress run_piece(Worker& worker, const Piece& piece) const;

  const Job& job_;
  Backend backend_;
  std::vector<Worker> workers_;
};

/// Does the whole job in this process.
Result run_job(const Job& job, const Backend& backend);

/// Seconds that the job would take, from timing a little of up to a dozen of its tasks.
double estimate_seconds(const Job& job, const Backend& backend);

}  // namespace shoal
