// Nonlinear least squares, by Eigen's port of MINPACK's Levenberg-Marquardt method.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace shoal {

struct NonlinearFit {
  std::vector<double> parameters;
  std::vector<double> errors;  ///< as R's nls gives them; NaN if the data do not settle the parameters
  double squares = 0;          ///< of the residuals
};

/// Fills in the residuals at these parameters.
using Residuals = std::function<void(std::span<const double>, std::span<double>)>;

/// There must be more residuals than parameters. Derivatives are by differences, so no parameter's natural
/// size should be far below 1.
NonlinearFit nonlinear_least_squares(const Residuals& residuals, std::size_t count,
                                     const std::vector<double>& start);

}  // namespace shoal
