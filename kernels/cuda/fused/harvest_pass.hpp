// The harvest kernels, which run every scenario on production series that are already on the device and tally
// them there. Both paths use them.
#pragma once

#include "kernels/cuda/device.hpp"
#include "kernels/cuda/fused/tables.hpp"
#include "kernels/model/harvest_setup.hpp"

namespace shoal::kernels::cuda::fused {

/// Where a path left its accepted series.
struct ProductionView {
  const float* production = nullptr;
  std::size_t series_stride = 0;
  std::size_t year_stride = 0;
  const float* mortality = nullptr;
  std::size_t mortality_stride = 0;
};

/// A warp runs this many rules in turn on its 32 series. Unless the first rule is among them, it also runs
/// that, for the paired differences.
constexpr int rules_in_a_block = 16;

/// The lanes' measures lie this far apart in shared memory, so that they begin in different banks.
constexpr int measure_pitch = warp_size + 1;

struct HarvestPass {
  HarvestSetup setup;
  ProductionView given;
  std::uint32_t first_replicate = 0;
  std::uint32_t replicates = 0;

  float* series = nullptr;   ///< [production, observation, implementation][year][replicate]
  SplitSum* sums = nullptr;  ///< this and the next are as in HarvestTotals
  std::uint64_t* series_below = nullptr;
  float* rows = nullptr;  ///< [row][replicate]; null unless the outcome is traced

  [[nodiscard]] SHOAL_HOST_DEVICE std::uint32_t warps() const {
    return (replicates + warp_size - 1) / warp_size;
  }
  [[nodiscard]] SHOAL_HOST_DEVICE std::uint32_t rule_blocks() const {
    return (setup.rule_count + rules_in_a_block - 1) / rules_in_a_block;
  }
  /// The thread blocks are numbered by steepness, then by block of rules, then by warp of series.
  [[nodiscard]] std::uint32_t blocks() const { return setup.steepness_count * rule_blocks() * warps(); }
  [[nodiscard]] std::size_t shared_bytes() const {
    return (2 * Yield::count * measure_pitch + setup.scratch_size() * warp_size) * sizeof(float);
  }
};

/// Fills HarvestPass::series.
void launch_trial_series(const HarvestPass& pass, cudaStream_t stream);
void launch_scenarios(const HarvestPass& pass, std::uint32_t first_block, std::uint32_t blocks,
                      cudaStream_t stream);

class HarvestRunner {
 public:
  explicit HarvestRunner(const Stream& stream) : stream_(stream) {}

  /// Adds the replicates to the outcome's totals. If it is traced, their rows go from `first_column` on.
  void run(const Experiment& experiment, Replicates range, ProductionView given, std::size_t first_column,
           Outcome& outcome, const std::stop_token& stop);

 private:
  HarvestSetup upload(HarvestStorage storage);
  void run_scenarios(const HarvestPass& pass, const std::stop_token& stop) const;
  void deliver_rows(const HarvestPass& pass, std::size_t first_column, Outcome& outcome) const;
  void deliver_totals(HarvestTotals& totals) const;

  const Stream& stream_;
  DeviceArray<RuleCoefficients> rules_;
  DeviceArray<SteepnessCoefficients> steepness_;
  DeviceArray<AgeCoefficients> ages_;
  DeviceArray<float> start_biomass_at_age_, series_, rows_;
  DeviceArray<SplitSum> sums_;
  DeviceArray<std::uint64_t> series_below_;
};

}  // namespace shoal::kernels::cuda::fused
