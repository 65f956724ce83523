#include "host/stats/nonlinear.hpp"

#include <Eigen/LU>
#include <unsupported/Eigen/NonLinearOptimization>

#include "kernels/checks.hpp"
#include "shoal/model.hpp"

namespace shoal {
namespace {

/// The residuals and their Jacobian, with the interface that Eigen's solver requires.
struct SquaresProblem {
  const Residuals& residuals;
  Eigen::Index count;

  [[nodiscard]] Eigen::Index values() const { return count; }

  int operator()(const Eigen::VectorXd& at, Eigen::VectorXd& out) const {
    residuals(std::span(at.data(), at.size()), std::span(out.data(), count));
    return 0;
  }

  /// Takes central differences. Eigen's NumericalDiff has a step that vanishes as a parameter nears zero.
  int df(const Eigen::VectorXd& at, Eigen::MatrixXd& jacobian) const {
    constexpr double relative_step = 1e-6;
    Eigen::VectorXd above(count);
    Eigen::VectorXd below(count);
    for (Eigen::Index i = 0; i < at.size(); ++i) {
      const double step = relative_step * (1 + std::abs(at[i]));
      Eigen::VectorXd moved = at;
      moved[i] = at[i] + step;
      (*this)(moved, above);
      moved[i] = at[i] - step;
      (*this)(moved, below);
      jacobian.col(i) = (above - below) / (2 * step);
    }
    return 0;
  }
};

}  // namespace

NonlinearFit nonlinear_least_squares(const Residuals& residuals, std::size_t count,
                                     const std::vector<double>& start) {
  SHOAL_EXPECT(count > start.size());
  constexpr double tolerance = 1e-12;
  SquaresProblem problem{residuals, static_cast<Eigen::Index>(count)};
  Eigen::VectorXd at = Eigen::Map<const Eigen::VectorXd>(start.data(), std::ssize(start));
  Eigen::LevenbergMarquardt<SquaresProblem> solver(problem);
  solver.parameters.ftol = tolerance;
  solver.parameters.xtol = tolerance;
  solver.minimize(at);

  NonlinearFit fit{.parameters = {at.begin(), at.end()}, .squares = solver.fnorm * solver.fnorm};
  Eigen::MatrixXd jacobian(problem.count, at.size());
  problem.df(at, jacobian);
  // Scaling each column to length 1 makes the test of rank independent of the parameters' units.
  const Eigen::VectorXd lengths = jacobian.colwise().norm();
  jacobian *= lengths.cwiseInverse().asDiagonal();
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(jacobian.transpose() * jacobian);
  fit.errors.assign(start.size(), missing);
  if (!jacobian.allFinite() || !factors.isInvertible()) return fit;
  const Eigen::MatrixXd inverse = factors.inverse();
  const double variance = fit.squares / static_cast<double>(count - start.size());
  for (Eigen::Index i = 0; i < at.size(); ++i)
    fit.errors[i] = std::sqrt(variance * inverse(i, i)) / lengths[i];
  return fit;
}

}  // namespace shoal
