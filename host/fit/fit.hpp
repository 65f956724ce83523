// Each stock's natural variability (docs/randomization.md).
#pragma once

#include <span>

#include "host/fit/series.hpp"
#include "kernels/experiment.hpp"
#include "shoal/randomization.hpp"

namespace shoal {

struct FitSettings {
  FitSettings() = default;
  explicit FitSettings(const Config& config);

  Population population = Population::growth;
  int min_years = 33;
  bool needs_exploitation_column = false;
  bool as_script = false;
  std::vector<double> segments{8, 16, 32, 64};
  PeriodogramSettings periodogram;
  Interval mortality{0.2, 0.8};
  double production_floor = 0.01;
  double recovery_level = 1;
};

struct SpectralExponent {
  double beta = missing;
  double standard_error = missing;
};

/// Miramontes and Rohani (2002). NaN if a segment is a straight line or fewer than two lengths fit.
SpectralExponent multiple_segment_exponent(std::span<const double> values, const FitSettings& settings);

/// Why the stock cannot be fitted, as far as can be told without trying; empty if it can.
std::string fit_problem(const ScaledStock& stock, const FitSettings& settings);

StockFit fit_stock(const ScaledStock& stock, const FitSettings& settings, Warnings& warnings);

}  // namespace shoal
