// Each stock's natural variability (docs/randomization.md).
#pragma once

#include <span>

#include "host/analyses/common/series.hpp"
#include "kernels/cpu/lane_fit.hpp"
#include "shoal/fit.hpp"

namespace shoal {

/// Throws InputError if the settings of the production model contradict each other.
void check_production(const FitSettings& settings);

struct SpectralExponent {
  double beta = missing;
  double standard_error = missing;
};

/// The multiple-segment estimate of Miramontes and Rohani (2002). It is NaN if a segment is a straight line,
/// or if fewer than two of the segment lengths fit in the series.
SpectralExponent multiple_segment_exponent(std::span<const double> values, const FitSettings& settings,
                                           kernels::cpu::LaneFit* lanes = nullptr);

/// The lag-1 autocorrelation of four or more values, less its bias in a short series, and at most 0.95.
double lag_one_phi(std::span<const double> values);

/// Why the stock cannot be fitted, as far as can be told without trying; empty if it can.
std::string fit_problem(const ScaledStock& stock, const FitSettings& settings);

/// Fits in double precision. If `lanes` is given, it computes the exponents in single precision with SIMD.
StockFit fit_stock(const ScaledStock& stock, const FitSettings& settings, Names& warnings,
                   kernels::cpu::LaneFit* lanes = nullptr);

/// The production model's unfished biomass, mean(P) / M, in units of the stock's mean biomass.
double unfished_level(const ScaledStock& stock, double mortality, const FitSettings& settings);

}  // namespace shoal
