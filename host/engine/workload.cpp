#include "host/engine/workload.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace shoal {
namespace {

/// Series per second, measured on one core with AVX-512. With a slower core, a GPU gains even more.
constexpr double core_rate = 3e6;
/// The relative cost of a task that applies its own filters to the attempts of another task.
constexpr double shared_attempts_cost = 0.2;

// These three are estimates for an H100, not measurements. The GPU kit's report gives each of them.
constexpr double fused_rate = 250e6;
constexpr double cufft_rate = 10e6;
constexpr double start_seconds = 1;  ///< including the self-test

/// The GPU must still win if those estimates are too optimistic by this factor.
constexpr double safety_factor = 1.5;

constexpr double h100_multiply_adds = 33.5e12;

}  // namespace

Workload Workload::of(const std::vector<TaskSize>& sizes) {
  Workload work;
  std::set<std::size_t> filter_groups;
  for (const TaskSize& size : sizes) {
    const auto replicates = static_cast<double>(size.replicates);
    const bool shares_attempts = size.filter_group != 0 && !filter_groups.insert(size.filter_group).second;
    work.cpu += replicates * size.cost * (shares_attempts ? shared_attempts_cost : 1);
    (size.variant.can_fuse ? work.fused : work.cufft) += replicates * size.cost;
    work.preparation += size.preparation_cost;
    work.tallying += replicates * size.tally_cost;
  }
  return work;
}

Workload Workload::one_of(double parts) const {
  return {cpu / parts, fused / parts, cufft / parts, preparation / parts, tallying / parts};
}

double Workload::host_share() const {
  return (preparation + tallying) / (preparation + tallying + fused + cufft);
}

double Workload::seconds_on_cpu(int cores) const {
  return (cpu + preparation + tallying) / (cores * core_rate);
}

double Workload::seconds_on_gpus(std::span<const double> speeds, int cores) const {
  const auto gpus = static_cast<double>(speeds.size());
  const double simulating =
      (fused / fused_rate + cufft / cufft_rate) / std::accumulate(speeds.begin(), speeds.end(), 0.0);
  // A GPU's results are tallied by the two threads that drive it.
  const double on_host = (preparation / cores + tallying / std::min<double>(cores, 2 * gpus)) / core_rate;
  return safety_factor * (gpus * start_seconds + simulating) + on_host;
}

std::size_t Workload::best_gpu_count(std::span<const double> speeds, int cores) const {
  std::size_t best = 1;
  for (std::size_t count = 2; count <= speeds.size(); ++count) {
    if (seconds_on_gpus(speeds.first(count), cores) < seconds_on_gpus(speeds.first(best), cores))
      best = count;
  }
  return best;
}

// A later GPU is not assumed to be faster, since the kernels may not reach its peak.
double relative_gpu_speed(double multiply_adds) { return std::min(1.0, multiply_adds / h100_multiply_adds); }

}  // namespace shoal
