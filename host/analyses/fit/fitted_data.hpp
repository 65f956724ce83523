// From what the user gave to the per-stock rows that a test stands on.
#pragma once

#include "host/analyses/common/series.hpp"
#include "kernels/cpu/lane_fit.hpp"
#include "shoal/fit.hpp"

namespace shoal {

struct Study {
  FitTable table;
  std::vector<ScaledStock> series;  ///< one for each row; empty if the input was a table
  std::vector<LeftOut> left_out;
  Names warnings;

  [[nodiscard]] std::vector<StockFit> fitted() const;

  /// The mean of those that were; NaN if none was.
  [[nodiscard]] double fitted_sigma() const;

  /// A study of these rows alone.
  [[nodiscard]] Study part(const std::vector<std::size_t>& rows) const;

  /// Those that were not fitted, and why.
  [[nodiscard]] std::string unfitted() const;
};

/// Fits the series, or takes the table that was made with these settings.
Study make_study(const TestData& data, const FitSettings& settings, const Team& team = Team());

/// The same for simulated stocks, by the lane fit.
Study make_simulated_study(const std::vector<Stock>& stocks, const FitSettings& settings,
                           kernels::cpu::LaneFit& lanes, const Team& team);

/// Checks the data, and notes in the result what it is a result of.
void take_input(const TestData& data, Result& result);

}  // namespace shoal
