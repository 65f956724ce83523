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

  /// Returns what each chunk adds to its task. On a GPU they share launches. On a CPU they must be
  /// one bundle, and share attempts.
  std::vector<TaskState> run(const std::vector<Chunk>& chunks, const Team& team);

  [[nodiscard]] bool has_prepared(std::size_t task) const { return find_prepared(task) != nullptr; }
  /// Null unless it has run on a GPU.
  [[nodiscard]] const kernels::cuda::DeviceEngine* device() const;

  double pace = 0;  ///< the cost that it got through in a second, of late; 0 until that is known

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
  /// Fills `outcomes_`. False if the back end cannot, or if some task's filters cannot be passed: run alone,
  /// the others then finish and that one gets its reason.
  bool simulate_together(const std::vector<Shared>& ready, kernels::Replicates range);
  std::vector<TaskState> run_on_cpu(const std::vector<Shared>& ready, kernels::Replicates range);
  std::vector<TaskState> run_on_gpu(const std::vector<Shared>& ready,
                                    const std::vector<kernels::Replicates>& ranges, const Team& team);

  const Job& job_;
  const Backend& backend_;
  std::size_t index_;  ///< among the workers of this process
  std::unique_ptr<kernels::Engine> engine_;
  std::vector<Shared> latest_;
  std::optional<std::size_t> loaded_;  ///< the task that a CPU's engine holds
  std::vector<kernels::Outcome> outcomes_ = std::vector<kernels::Outcome>(1);
};

}  // namespace shoal
