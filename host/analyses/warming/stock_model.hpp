// One stock under the Pella-Tomlinson model with a covariate (docs/warming.md).
#pragma once

#include <array>
#include <vector>

#include "host/analyses/warming/jet.hpp"
#include "host/analyses/warming/observations.hpp"

namespace shoal {

using StockParameters = Eigen::Vector3d;  ///< indexed by `parameter`

/// A stock's negative log-likelihood l, and its derivatives in θ.
struct AlongTheta {
  double value = 0;
  double slope = 0;
  double curvature = 0;
  double gauss_newton = 0;  ///< the part of the curvature that is never negative
};

class StockModel {
 public:
  /// The covariate is divided by `covariate_scale`, and θ is multiplied by it.
  StockModel(const Observations& observations, double shape, double capacity_limit,
             double covariate_scale = 1);

  [[nodiscard]] AlongTheta along_theta(const StockParameters& parameters, double theta) const;

  /// l and its first four derivatives in θ, each as a function of the parameters.
  [[nodiscard]] std::array<Jet<3>, 5> jets(const StockParameters& parameters, double theta) const;

  [[nodiscard]] Jet<3> penalty(const StockParameters& parameters) const;

  /// The optimum at θ = 0. It may lie on a boundary; see on_boundary().
  [[nodiscard]] StockParameters fit_without_effect() const;

  /// Moves the parameters and θ to their joint optimum, or to a boundary.
  void fit_with_effect(StockParameters& parameters, double& theta) const;

  /// The least-squares standard error of θ, as R's nls gives it. It is NaN if θ is not identifiable.
  [[nodiscard]] double effect_error(const StockParameters& parameters, double theta) const;

  /// Whether r or σ has run to zero, or K to infinity.
  static bool on_boundary(const StockParameters& parameters);

  std::size_t group;

 private:
  /// Production is (α u + γ w) exp(θx), where α and γ depend only on r and K.
  struct Point {
    double u, w, x, y;
  };

  /// Returns α and γ.
  [[nodiscard]] std::pair<double, double> coefficients(const StockParameters& parameters) const;

  /// With four variables the last is θ, and with three θ is 0.
  template <int N>
  [[nodiscard]] Jet<N> objective_jet(const Eigen::Vector<double, N>& at) const;

  /// Minimises the objective by damped Newton steps from `at`. Updates `at`, and returns the minimum.
  template <int N>
  double descend(Eigen::Vector<double, N>& at) const;

  std::vector<Point> points_;
  double shape_;
  double capacity_limit_;
  double penalty_weight_;
};

}  // namespace shoal
