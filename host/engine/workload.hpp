// The estimate by which "auto" decides whether a job would finish sooner on GPUs than on the CPU. It makes no
// call to CUDA. docs/gpu.md gives the sources of its figures.
#pragma once

#include <span>

#include "host/engine/job.hpp"

namespace shoal {

/// The work of a job, or of one process's part of it, in series of 200 years on a CPU core.
struct Workload {
  double cpu = 0;    ///< simulating on the CPU, where tasks that differ only in their filters share attempts
  double fused = 0;  ///< simulating on a GPU, by path
  double cufft = 0;
  double preparation = 0;  ///< on the host, under either back end
  double tallying = 0;     ///< on the host, of the replicates that a GPU does not tally itself

  static Workload of(const std::vector<TaskSize>& sizes);
  [[nodiscard]] Workload one_of(double parts) const;

  /// The share of all the work that stays on the host when a GPU simulates.
  [[nodiscard]] double host_share() const;

  [[nodiscard]] double seconds_on_cpu(int cores) const;
  /// `speeds` has one entry for each GPU, relative to an H100. The estimate errs on the slow side.
  [[nodiscard]] double seconds_on_gpus(std::span<const double> speeds, int cores) const;
  /// Returns how many of these GPUs, counted from the first, finish the job soonest. Each adds start-up time.
  [[nodiscard]] std::size_t best_gpu_count(std::span<const double> speeds, int cores) const;
};

/// Converts a GPU's peak multiply-adds a second to its speed relative to an H100.
double relative_gpu_speed(double multiply_adds);

}  // namespace shoal
