// The share of windows at or below each point of a grid, for each measure: its mean, band and global
// envelope.
#pragma once

#include "host/engine/job.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// "minimum", "maximum", "cv" or "beta".
std::string measure_name(int measure);

void add_curve_grids(kernels::Experiment& experiment, const Config& config);

class CurveTally {
 public:
  /// It uses a tally's counts from `first_count` on, and keeps whole curves for the first `kept` replicates.
  CurveTally(const kernels::Experiment& experiment, std::size_t first_count, std::uint64_t kept);

  void add(const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) const;

  /// Adds `curves` and `minimum_cdf_mean` to the summary, and curves.csv.
  void report(const Tally& tally, const Study& study, double significance, Result& result) const;

 private:
  /// Where the histogram of one point's counts begins.
  [[nodiscard]] std::size_t histogram(int measure, std::size_t point) const;
  [[nodiscard]] Json curve(const Tally& tally, int measure, const std::vector<double>& real,
                           double significance) const;

  std::array<std::vector<double>, kernels::Measure::count> grids_;
  kernels::Rows rows_;
  std::size_t slots_;
  std::size_t first_count_;
  std::uint64_t kept_;
  std::size_t count_bytes_;  ///< of each count in a record, least significant first
};

}  // namespace shoal
