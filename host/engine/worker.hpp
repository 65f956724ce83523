#pragma once

#include <optional>

#include "host/engine/backend.hpp"
#include "host/engine/ledger.hpp"

namespace shoal {

/// One thread's engine, and the task that it last prepared.
class Worker {
 public:
  Worker(const Job& job, const Backend& backend) : job_(job), backend_(backend) {}

  /// Returns what each chunk adds to its task. On a GPU they share launches.
  std::vector<TaskState> run(const std::vector<Chunk>& chunks, const Team& team);

  [[nodiscard]] bool has_prepared(std::size_t task) const { return latest_ && latest_->number == task; }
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

  [[nodiscard]] Shared prepare(std::size_t number, const Team& team) const;
  TaskState run_on_cpu(const Chunk& chunk, const Team& team);
  std::vector<TaskState> run_on_gpu(const std::vector<Chunk>& chunks, const Team& team);

  const Job& job_;
  const Backend& backend_;
  std::unique_ptr<kernels::Engine> engine_;
  Shared latest_;
  kernels::Outcome outcome_;
};

}  // namespace shoal
