// ARIMA models of a yearly series about its linear trend, by exact maximum likelihood. A missing year is NaN.
#pragma once

#include "kernels/stream.hpp"
#include "shoal/warming.hpp"

namespace shoal {

constexpr int highest_arma_order = 2;

struct ArimaOrder {
  int p = 0;
  int d = 0;  ///< 0 or 1
  int q = 0;
};

/// Fits the same model as R's arima(x, order, xreg = year, method = "ML"). A difference across a gap counts
/// as missing. Returns nothing if there are too few years for the order.
std::optional<ArimaNoise> fit_arima(const std::vector<double>& series, ArimaOrder order);

/// The KPSS statistic of the detrended series (Kwiatkowski et al. 1992). It is large if there is a unit root.
double kpss_statistic(const std::vector<double>& series);

/// The KPSS test chooses d, and AICc the other orders, as in Hyndman and Khandakar (2008).
ArimaNoise best_arima(const std::vector<double>& series);

/// Simulates the noise alone, without the trend.
std::vector<double> simulate_arima(const ArimaNoise& model, std::size_t years, kernels::RandomStream& random);

}  // namespace shoal
