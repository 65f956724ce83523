// The Laplace approximation over all the stocks, with its exact gradient and Hessian.
//
// An effect is θ = μ + ω w + τ z, with standard normal w for each group and z for each stock. In this form τ
// = 0 and ω = 0 are ordinary points, so a fit that ends there converges like any other.
//
// The approximation depends on the parameters through the modes of z and w. Treating the conditions for those
// modes as constraints gives a Lagrangian that is an explicit sum over stocks. Its Hessian is an arrow within
// an arrow (stocks, groups, the three global parameters), so a Newton step and every standard error cost time
// in proportion to the stocks.
#pragma once

#include <optional>

#include "host/warming/stock_model.hpp"

namespace shoal {

struct Parameters {
  std::vector<StockParameters> stocks;
  Eigen::Vector3d global = Eigen::Vector3d::Zero();  ///< μ, τ and ω; the signs of the last two do not matter
};

/// The inner optimum at one set of parameters.
struct Modes {
  std::vector<double> z;
  std::vector<double> w;
  double objective =
      0;  ///< the negative log-likelihood with the penalty; infinite if there is no proper mode
  double penalty = 0;
};

/// An effect's sampling variance, in independent parts that others may share.
struct Effect {
  double estimate = 0;
  std::size_t group = 0;
  double own_variance = 0;
  double on_group_mode = 0;  ///< loading on the group's w, given the parameters
  Eigen::Vector3d on_group = Eigen::Vector3d::Zero();
  Eigen::Vector3d on_global = Eigen::Vector3d::Zero();
};

class Laplace {
 public:
  /// Without `nested`, ω stays 0.
  Laplace(std::vector<StockModel> stocks, std::size_t groups, bool nested);

  /// Searches from `start`, which may be empty.
  [[nodiscard]] Modes modes(const Parameters& parameters, Modes start = {}) const;

  /// Takes the derivatives at these parameters. The methods below refer to the last call.
  void expand(const Parameters& parameters, const Modes& modes);
  [[nodiscard]] Parameters gradient() const;
  /// The Newton step with `damping` added to the Hessian's diagonal; nothing if that is not positive
  /// definite.
  std::optional<Parameters> step(double damping);

  /// After step(0) at the optimum. The variances include the uncertainty of the fixed parameters.
  [[nodiscard]] Effect stock_effect(std::size_t stock) const;
  [[nodiscard]] Effect group_effect(std::size_t group) const;
  [[nodiscard]] Effect mean_effect() const;
  [[nodiscard]] double covariance(const Effect& a, const Effect& b) const;
  [[nodiscard]] double variance(const Effect& effect) const {
    return effect.own_variance + covariance(effect, effect);
  }

  [[nodiscard]] const std::vector<StockModel>& stocks() const { return stocks_; }

 private:
  using Vector6 = Eigen::Matrix<double, 6, 1>;

  /// Its variables are the stock's three parameters, z and z's multiplier; then those of its Group.
  struct Leaf {
    Jet<11> lagrangian;
    double curvature = 1;  ///< of the inner objective in z
    Eigen::Matrix<double, 5, 5> inverse;
  };

  /// Its variables are w, the inverse of w's curvature, and w's multiplier; then μ, τ and ω.
  struct Group {
    std::vector<std::size_t> members;
    Jet<6> own;
    double curvature = 1;
    Jet<6> reduced;  ///< with the members eliminated
    Eigen::Matrix3d inverse;
  };

  /// Moves one group to its mode, and returns its part of the objective.
  double settle_group(std::size_t group, const Parameters& parameters, Modes& modes) const;
  void expand_group(std::size_t index);
  [[nodiscard]] Effect through_group(Effect effect, const Vector6& slopes) const;

  std::vector<StockModel> stocks_;
  bool nested_;
  Parameters parameters_;
  Modes modes_;
  std::vector<Leaf> leaves_;
  std::vector<Group> groups_;
  Eigen::Matrix3d global_inverse_;
};

}  // namespace shoal
