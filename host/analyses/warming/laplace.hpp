// The Laplace approximation over all the stocks, with its exact gradient and Hessian.
//
// An effect is θ = μ + ω w + τ z, with a standard normal w for each group and z for each stock. In this form
// a zero τ or ω is an ordinary point, so a fit that ends there converges like any other.
//
// Take one group, and write l for a stock's negative log-likelihood as a function of its θ. The inner
// objective
//
//     h = w²/2 + Σ (l + z²/2)
//
// has its mode where each z + τ l' = 0, and w + ω Σ l' = 0. Its Hessian in z and w is an arrow, with the
// determinant S Π c, where c = 1 + τ² l'' for each stock and S = 1 + ω² Σ l''/c. So the approximation is
//
//     F = h + Σ ln(c)/2 + ln(S)/2, at that mode.
//
// F depends on the parameters through the mode too. With the mode's conditions as constraints, its gradient
// is the partial gradient of the Lagrangian
//
//     L = F + Σ λ (z + τ l') + ν (w + ω Σ l'),
//
// for the multipliers that make L flat in z and w. As h is flat there already, only the log-determinant
// contributes. Its slope in a stock's θ is p = l''' (τ² + ω²/(S c)) / (2c). Then
//
//     ∂L/∂z = τ p + λ c + ν ω τ l'' = 0                 gives λ = -τ (p + ν ω l'') / c, and with that
//     ∂L/∂w = ω Σ p + ω τ Σ λ l'' + ν (1 + ω² Σ l'') = 0  gives ν = -ω Σ p / (c S).
//
// Last, ln S is the minimum over a of a S - ln a - 1. With a as one more variable, L is an explicit sum over
// the stocks, and its Hessian is an arrow within an arrow (stocks, groups, the three global parameters). So a
// Newton step and every standard error cost time in proportion to the stocks.
#pragma once

#include <optional>

#include "host/analyses/warming/stock_model.hpp"

namespace shoal {

/// The indices of μ, τ and ω in Parameters::global.
namespace global_parameter {
enum : int { mean, stock_sd, group_sd, count };
}

struct Parameters {
  std::vector<StockParameters> stocks;
  Eigen::Vector3d global = Eigen::Vector3d::Zero();  ///< the signs of τ and ω do not matter
};

/// The inner optimum at one set of parameters.
struct Modes {
  std::vector<double> z;
  std::vector<double> w;
  double objective = 0;  ///< the penalised negative log-likelihood; infinite if there is no proper mode
  double penalty = 0;
};

/// An effect, with its sampling variance split into independent parts, some shared with other effects.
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

  /// Finds the modes of the random effects, starting from `start`, which may be empty.
  [[nodiscard]] Modes modes(const Parameters& parameters, Modes start = {}) const;

  /// Takes the derivatives at these parameters. The methods below refer to the last call.
  void expand(const Parameters& parameters, const Modes& modes);
  [[nodiscard]] Parameters gradient() const;
  /// The Newton step with `damping` added to the Hessian's diagonal, if that makes it positive definite.
  std::optional<Parameters> step(double damping);

  /// Call these after step(0) at the optimum. The variances include the uncertainty of the fixed effects.
  [[nodiscard]] Effect stock_effect(std::size_t stock) const;
  [[nodiscard]] Effect group_effect(std::size_t group) const;
  [[nodiscard]] Effect mean_effect() const;
  [[nodiscard]] double covariance(const Effect& a, const Effect& b) const;
  [[nodiscard]] double variance(const Effect& effect) const {
    return effect.own_variance + covariance(effect, effect);
  }

 private:
  using Vector6 = Eigen::Matrix<double, 6, 1>;  ///< indexed by GroupVariable

  struct GroupVariable {
    enum : int { w, a, multiplier, own_count, mean = own_count, stock_sd, group_sd, count };
  };

  /// The variables are a stock's three parameters, its z and its multiplier λ, and then those of its group.
  struct LeafVariable {
    enum : int { z = parameter::count, multiplier, own_count, count = own_count + GroupVariable::count };
  };

  /// A stock's terms of L.
  struct Leaf {
    Jet<LeafVariable::count> lagrangian;
    double curvature = 1;  ///< c
    Eigen::Matrix<double, LeafVariable::own_count, LeafVariable::own_count> inverse;
  };

  struct Group {
    std::vector<std::size_t> members;
    Jet<GroupVariable::count> own;      ///< the terms of L that belong to no stock
    double curvature = 1;               ///< S
    Jet<GroupVariable::count> reduced;  ///< the group's terms of L, with its stocks' variables eliminated
    Eigen::Matrix3d inverse;
  };

  /// Moves one group to its mode, and returns its part of the objective.
  double find_group_mode(std::size_t group, const Parameters& parameters, Modes& modes) const;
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
