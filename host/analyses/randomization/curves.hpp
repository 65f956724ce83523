// The share of windows at or below each point of a grid, for each measure: its mean, band and global
// envelope.
#pragma once

#include "host/stats/inference.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

void add_curve_grids(kernels::Experiment& experiment, const CurveGrids& grids);

class CurveTally {
 public:
  /// It reads a tally's counts from `first_count` on, and keeps whole curves for the first `kept` replicates.
  CurveTally(const kernels::Experiment& experiment, std::size_t first_count, std::uint64_t kept);

  void keep(const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) const;

  /// `real` holds the measure of each real stock that has it.
  [[nodiscard]] Curve curve(const Tally& tally, int measure, const std::vector<double>& real,
                            double significance) const;

 private:
  /// Where the histogram of one point's counts begins.
  [[nodiscard]] std::size_t histogram(int measure, std::size_t point) const;
  [[nodiscard]] std::size_t kept_curves(const Tally& tally) const;
  /// A Count must hold the number of slots.
  template <class Count>
  [[nodiscard]] Envelope envelope_of(const Tally& tally, int measure,
                                     const std::vector<std::uint32_t>& observed, double significance) const;

  std::array<std::vector<double>, kernels::Measure::count> grids_;
  kernels::Rows rows_;
  std::size_t slots_;
  std::size_t first_count_;
  std::uint64_t kept_;
  std::size_t count_bytes_;  ///< of each count in a record, least significant first
};

}  // namespace shoal
