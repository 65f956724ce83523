#pragma once

#include <complex>
#include <span>
#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels {

constexpr int shortest_periodogram = 4;

/// Minus the slope of log power on log frequency, with the defaults of R's spec.pgram. Returns NaN for a
/// straight line, which has no spectrum, and for a series that is too short.
double periodogram_exponent(std::span<const double> values, const PeriodogramSettings& settings = {});

/// The real series of length 2n whose half spectrum is H[0 .. n], up to a constant factor.
std::vector<double> inverse_real_transform(const std::vector<std::complex<double>>& half_spectrum);

}  // namespace shoal::kernels
