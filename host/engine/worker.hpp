#pragma once

#include <optional>

#include "host/engine/backend.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// One thread's engine, and the tasks that it last prepared.
class Worker {
 public:
  Worker(const Job& job, const Backend& backend, std::size_t index)
      : job_(job), backend_(backend), index_(index) {}

  /// Returns what each chunk adds to its task; the message of a failure keeps its marks. On a GPU the chunks
  /// share kernel launches. On a CPU they must be one bundle, and they share simulated attempts.
  std::vector<TaskState> run(const std::vector<Chunk>& chunks, const Team& team);

  [[nodiscard]] bool has_prepared(std::size_t task) const { return find_prepared(task) != nullptr; }
  /// Returns null unless this worker has run on a GPU.
  [[nodiscard]] const kernels::cuda::DeviceEngine* device() const;

  double pace = 0;  ///< the cost that it completed per second in its last slice; 0 until that is known

 private:
  struct Prepared {
    std::size_t number = 0;
    Task task;
    std::string failure;
  };
  using Shared = std::shared_ptr<const Prepared>;

  [[nodiscard]] Shared find_prepared(std::size_t number) const;
  /// Replaces `latest_` with the task of each chunk.
  void prepare(const std::vector<Chunk>& chunks, const Team& team);
  void load(const Prepared& prepared);

  TaskState run_alone(const Prepared& prepared, kernels::Replicates range);
  /// Fills `outcomes_` from shared attempts. Returns false if the back end cannot share them, or if one task
  /// runs out of attempts. The caller then runs each task alone, so that only that one fails.
  bool simulate_together(const std::vector<Shared>& ready, kernels::Replicates range);
  std::vector<TaskState> run_on_cpu(const std::vector<Shared>& ready, kernels::Replicates range);
  std::vector<TaskState> run_on_gpu(const std::vector<Shared>& ready,
                                    const std::vector<kernels::Replicates>& ranges, const Team& team);

  const Job& job_;
  const Backend& backend_;
  std::size_t index_;  ///< its index among the workers of this process
  std::unique_ptr<kernels::Engine> engine_;
  std::vector<Shared> latest_;
  std::optional<std::size_t> loaded_;  ///< the task that a CPU's engine holds
  std::vector<kernels::Outcome> outcomes_ = std::vector<kernels::Outcome>(1);
};

}  // namespace shoal
