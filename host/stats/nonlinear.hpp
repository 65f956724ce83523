// Nonlinear least squares, by Eigen's port of MINPACK's Levenberg-Marquardt method.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace shoal {

struct NonlinearFit {
  std::vector<double> parameters;
  std::vector<double> errors;  ///< standard errors as in R's nls, or NaN if the Jacobian is singular
  double squares = 0;          ///< the residual sum of squares
};

/// Fills in the residuals at these parameters.
using Residuals = std::function<void(std::span<const double>, std::span<double>)>;

/// There must be more residuals than parameters. Derivatives are finite differences, so no parameter's
/// natural size should be far below 1.
NonlinearFit nonlinear_least_squares(const Residuals& residuals, std::size_t count,
                                     const std::vector<double>& start);

}  // namespace shoal
