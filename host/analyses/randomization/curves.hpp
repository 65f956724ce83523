// The share of windows at or below each point of a grid, for each measure: its mean, band and global
// envelope.
#pragma once

#include "host/engine/job.hpp"
#include "host/stats/inference.hpp"
#include "shoal/run.hpp"

namespace shoal {

void add_curve_grids(kernels::Experiment& experiment, const CurveGrids& grids);

class CurveTally {
 public:
  /// The curves' histograms start at Tally::counts[first_count]. The first `kept` replicates are kept whole.
  CurveTally(const kernels::Experiment& experiment, std::size_t first_count, std::uint64_t kept);

  void keep(const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) const;

  /// `real` holds the measure of each real stock that has it.
  [[nodiscard]] Curve curve(const Tally& tally, int measure, const std::vector<double>& real,
                            double significance) const;

 private:
  /// The index in Tally::counts at which the histogram of one grid point begins.
  [[nodiscard]] std::size_t histogram(int measure, std::size_t point) const;
  [[nodiscard]] std::size_t kept_curves(const Tally& tally) const;
  /// `Count` must be wide enough to hold the number of slots.
  template <class Count>
  [[nodiscard]] Envelope envelope_of(const Tally& tally, int measure,
                                     const std::vector<std::uint32_t>& observed, double significance) const;

  std::array<std::vector<double>, kernels::Measure::count> grids_;
  kernels::Rows rows_;
  std::size_t slots_;
  std::size_t first_count_;
  std::uint64_t kept_;
  std::size_t count_bytes_;  ///< the size of each little-endian count in a record
};

}  // namespace shoal
