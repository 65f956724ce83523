// Each stock's natural variability (docs/randomization.md).
#pragma once

#include <span>

#include "host/analyses/common/series.hpp"
#include "kernels/cpu/lane_fit.hpp"
#include "shoal/fit.hpp"

namespace shoal {

/// Fails if the settings of the production model contradict each other.
void check_production(const FitSettings& settings);

struct SpectralExponent {
  double beta = missing;
  double standard_error = missing;
};

/// Miramontes and Rohani (2002). NaN if a segment is a straight line or fewer than two lengths fit.
SpectralExponent multiple_segment_exponent(std::span<const double> values, const FitSettings& settings,
                                           kernels::cpu::LaneFit* lanes = nullptr);

/// The lag-1 autocorrelation of four or more values, less its bias in a short series, and at most 0.95.
double lag_one_phi(std::span<const double> values);

/// Why the stock cannot be fitted, as far as can be told without trying; empty if it can.
std::string fit_problem(const ScaledStock& stock, const FitSettings& settings);

/// In double precision, unless `lanes` is given to find the exponents.
StockFit fit_stock(const ScaledStock& stock, const FitSettings& settings, Names& warnings,
                   kernels::cpu::LaneFit* lanes = nullptr);

/// Where the production model puts a fitted stock without fishing, over its mean biomass: mean P over M.
double unfished_level(const ScaledStock& stock, double mortality, const FitSettings& settings);

}  // namespace shoal
