// The fitted parameters of each stock, with the series that they came from.
#pragma once

#include "host/analyses/common/series.hpp"
#include "kernels/cpu/lane_fit.hpp"
#include "shoal/fit.hpp"

namespace shoal {

struct FittedData {
  FitTable table;
  std::vector<ScaledStock> series;  ///< one for each row; empty if the input was a table
  std::vector<LeftOut> left_out;
  Names warnings;

  [[nodiscard]] std::vector<StockFit> fitted() const;

  /// The mean σ of the fitted stocks, or NaN if no stock was fitted.
  [[nodiscard]] double fitted_sigma() const;

  /// A copy that holds only these rows of the table, and their series.
  [[nodiscard]] FittedData subset(const std::vector<std::size_t>& rows) const;

  /// Lists the stocks that were not fitted, with the reasons, for use in a message.
  [[nodiscard]] std::string unfitted() const;
};

/// Fits the series, or takes the table that was made with these settings.
FittedData fit_data(const TestData& data, const FitSettings& settings, const Team& team = Team());

/// Fits simulated stocks, with the faster single-precision SIMD code for their spectral exponents.
FittedData fit_simulated_stocks(const std::vector<Stock>& stocks, const FitSettings& settings,
                                kernels::cpu::LaneFit& lanes, const Team& team);

/// Checks the data, and records its hash, its common names and the reader's warnings in the result.
void take_input(const TestData& data, Result& result);

}  // namespace shoal
