#pragma once

#include "host/engine/worker.hpp"

namespace shoal {

/// The threads of one process, each with its own engine.
class Workers {
 public:
  Workers(const Job& job, Backend backend);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// Works until the ledger is empty, or the team is asked to stop; about the last half second's work is then
  /// dropped. `ranks` counts the processes that share the ledger.
  void work(Ledger& ledger, const Team& team = Team(), int ranks = 1);

  [[nodiscard]] BackendFacts describe() const;
  [[nodiscard]] const Backend& backend() const { return backend_; }
  /// The attempts made on GPUs; see DeviceEngine::attempts_made().
  [[nodiscard]] std::uint64_t attempts_made() const;

 private:
  /// Takes what the worker should do next from the front of `rest`.
  std::vector<Chunk> next_slices(const Worker& worker, std::deque<Chunk>& rest, const Ledger& ledger) const;
  void run_chunks(Worker& worker, const std::vector<Chunk>& chunks, Ledger& ledger, const Team& team,
                  const std::function<void()>& after_report) const;

  const Job& job_;
  Backend backend_;
  std::vector<Worker> workers_;
};

struct FinishedWork {
  JobState state;
  BackendFacts ran_on;
};

/// Does every task in this process. Throws Stopped if the team is asked to stop.
FinishedWork work_through(const Job& job, const Backend& backend, const Team& team);

/// Estimates the job's duration in seconds by timing a sample of up to a dozen of its tasks.
double estimate_seconds(const Job& job, const Backend& backend, const Team& team);

}  // namespace shoal
