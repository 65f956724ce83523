#include "host/analyses/warming/laplace.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "shoal/model.hpp"

namespace shoal {
namespace {

constexpr int most_mode_steps = 200;
constexpr double mode_tolerance = 1e-11;

double theta_of(const Eigen::Vector3d& global, double w, double z) {
  return global[global_parameter::mean] + global[global_parameter::group_sd] * w +
         global[global_parameter::stock_sd] * z;
}

/// Returns Σ ln c + ln S, which is not finite where the inner objective is not convex.
double inner_log_determinant(const std::vector<AlongTheta>& stocks, double tau, double omega) {
  double w_curvature = 1;
  double log_determinant = 0;
  for (const AlongTheta& l : stocks) {
    const double curvature = 1 + tau * tau * l.curvature;
    w_curvature += omega * omega * l.curvature / curvature;
    log_determinant += std::log(curvature);
  }
  return log_determinant + std::log(w_curvature);
}

/// The matrix must be symmetric.
int eigenvalues_not_positive(const Eigen::Matrix3d& matrix) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> eigen(matrix, Eigen::EigenvaluesOnly);
  return 3 - static_cast<int>((eigen.eigenvalues().array() > 0).count());
}

/// Inverts the Hessian block of the first K variables, and adds its Schur complement to `parent`.
template <int K, int N>
void eliminate(const Jet<N>& jet, const Eigen::Matrix<double, K, 1>& damping,
               Eigen::Matrix<double, K, K>& inverse, Jet<N - K>& parent) {
  Eigen::Matrix<double, K, K> block = jet.hessian.template topLeftCorner<K, K>();
  block.diagonal() += damping;
  inverse = block.inverse();
  const Eigen::Matrix<double, N - K, K> link = jet.hessian.template bottomLeftCorner<N - K, K>();
  parent.hessian +=
      jet.hessian.template bottomRightCorner<N - K, N - K>() - link * inverse * link.transpose();
  parent.gradient += jet.gradient.template tail<N - K>() - link * inverse * jet.gradient.template head<K>();
}

/// Back-substitutes for the Newton step of the eliminated variables, given the step of the others.
template <int K, int N>
Eigen::Matrix<double, K, 1> substitute(const Jet<N>& jet, const Eigen::Matrix<double, K, K>& inverse,
                                       const Eigen::Matrix<double, N - K, 1>& parent_step) {
  return -inverse *
         (jet.gradient.template head<K>() + jet.hessian.template topRightCorner<K, N - K>() * parent_step);
}

}  // namespace

Laplace::Laplace(std::vector<StockModel> stocks, std::size_t groups, bool nested)
    : stocks_(std::move(stocks)), nested_(nested), leaves_(stocks_.size()), groups_(groups) {
  for (std::size_t i = 0; i < stocks_.size(); ++i) groups_[stocks_[i].group].members.push_back(i);
}

double Laplace::find_group_mode(std::size_t group, const Parameters& parameters, Modes& modes) const {
  const std::vector<std::size_t>& members = groups_[group].members;
  const double tau = parameters.global[global_parameter::stock_sd];
  const double omega = parameters.global[global_parameter::group_sd];
  double& w = modes.w[group];
  std::vector<AlongTheta> l(members.size());
  std::vector<double> z_steps(members.size());
  double w_step = 0;
  double last_value = infinity;
  const auto move = [&](double direction) {
    w += direction * w_step;
    for (std::size_t k = 0; k < members.size(); ++k) modes.z[members[k]] += direction * z_steps[k];
  };
  for (int iteration = 0; iteration < most_mode_steps; ++iteration) {
    double value = w * w / 2;
    for (std::size_t k = 0; k < members.size(); ++k) {
      const double z = modes.z[members[k]];
      l[k] =
          stocks_[members[k]].along_theta(parameters.stocks[members[k]], theta_of(parameters.global, w, z));
      value += l[k].value + z * z / 2;
    }
    if (iteration > 0 && !(value <= last_value + mode_tolerance * std::abs(value))) {
      // Take back half of the last step.
      w_step /= 2;
      for (double& step : z_steps) step /= 2;
      move(-1);
      continue;
    }
    last_value = value;

    // Away from the mode l'' can be too negative for a Newton step, so its Gauss-Newton part is used.
    const double log_determinant = inner_log_determinant(l, tau, omega);
    const bool is_convex = std::isfinite(log_determinant);
    const auto second = is_convex ? &AlongTheta::curvature : &AlongTheta::gauss_newton;

    // Newton's step: first for w, with each z eliminated, and then for each z.
    double w_slope = w;
    double w_curvature = 1;
    for (std::size_t k = 0; k < members.size(); ++k) {
      const double curvature = 1 + tau * tau * l[k].*second;
      w_slope += omega * (l[k].slope - tau * l[k].*second * modes.z[members[k]]) / curvature;
      w_curvature += omega * omega * l[k].*second / curvature;
    }
    w_step = -w_slope / w_curvature;
    double largest = std::abs(w_step);
    for (std::size_t k = 0; k < members.size(); ++k) {
      const double z_slope = modes.z[members[k]] + tau * (l[k].slope + l[k].*second * omega * w_step);
      z_steps[k] = -z_slope / (1 + tau * tau * l[k].*second);
      largest = std::max(largest, std::abs(z_steps[k]));
    }
    if (largest < mode_tolerance) return is_convex ? value + log_determinant / 2 : infinity;
    move(1);
  }
  return infinity;
}

Modes Laplace::modes(const Parameters& parameters, Modes start) const {
  start.z.resize(stocks_.size());
  start.w.resize(groups_.size());
  start.penalty = 0;
  for (std::size_t i = 0; i < stocks_.size(); ++i)
    start.penalty += stocks_[i].penalty(parameters.stocks[i]).value;
  start.objective = start.penalty;
  for (std::size_t group = 0; group < groups_.size(); ++group)
    start.objective += find_group_mode(group, parameters, start);
  return start;
}

void Laplace::expand_group(std::size_t index) {
  Group& group = groups_[index];
  const Eigen::Vector3d& global = parameters_.global;
  const double tau = global[global_parameter::stock_sd];
  const double omega = global[global_parameter::group_sd];
  const double w = modes_.w[index];
  std::vector<std::array<Jet<parameter::count>, 5>> l;  // [member][order of the derivative in θ]
  group.curvature = 1;
  for (const std::size_t i : group.members) {
    l.push_back(stocks_[i].jets(parameters_.stocks[i], theta_of(global, w, modes_.z[i])));
    leaves_[i].curvature = 1 + tau * tau * l.back()[2].value;
    group.curvature += omega * omega * l.back()[2].value / leaves_[i].curvature;
  }

  std::vector<double> determinant_slopes;
  double nu = 0;
  for (std::size_t k = 0; k < l.size(); ++k) {
    const double c = leaves_[group.members[k]].curvature;
    determinant_slopes.push_back(l[k][3].value * (tau * tau + omega * omega / (group.curvature * c)) / c / 2);
    nu -= omega * determinant_slopes[k] / (c * group.curvature);
  }

  // The group's own terms are (w² + a - ln a - 1)/2 + ν w, at a = 1/S.
  using GroupJet = Jet<GroupVariable::count>;
  const GroupJet own_w = GroupJet::variable(w, GroupVariable::w);
  const GroupJet own_a = GroupJet::variable(1 / group.curvature, GroupVariable::a);
  group.own = (own_w * own_w + own_a + log(own_a) * -1 + -1) * 0.5 +
              GroupJet::variable(nu, GroupVariable::multiplier) * own_w;

  using LeafJet = Jet<LeafVariable::count>;
  const auto of_group = [](double value, int variable) {
    return LeafJet::variable(value, LeafVariable::own_count + variable);
  };
  const LeafJet leaf_tau = of_group(tau, GroupVariable::stock_sd);
  const LeafJet leaf_omega = of_group(omega, GroupVariable::group_sd);
  const LeafJet group_mean = of_group(global[global_parameter::mean], GroupVariable::mean) +
                             leaf_omega * of_group(w, GroupVariable::w);
  const LeafJet tau_squared = leaf_tau * leaf_tau;
  const LeafJet a_omega_squared = of_group(own_a.value, GroupVariable::a) * leaf_omega * leaf_omega;
  const LeafJet nu_omega = of_group(nu, GroupVariable::multiplier) * leaf_omega;
  for (std::size_t k = 0; k < l.size(); ++k) {
    const std::size_t i = group.members[k];
    const LeafJet z = LeafJet::variable(modes_.z[i], LeafVariable::z);
    const LeafJet lambda =
        LeafJet::variable(-tau * (determinant_slopes[k] + nu * omega * l[k][2].value) / leaves_[i].curvature,
                          LeafVariable::multiplier);

    // The n-th derivative of l as a function of all the variables: its Taylor series in the shift of θ from
    // the mode.
    LeafJet shift = group_mean + leaf_tau * z;
    shift.value = 0;
    const LeafJet half_square = shift * shift * 0.5;
    const auto derivative = [&](int n) {
      return l[k][n].widened<LeafVariable::count>() + l[k][n + 1].widened<LeafVariable::count>() * shift +
             half_square * l[k][n + 2].value;
    };
    const LeafJet slope = derivative(1);
    const LeafJet second = derivative(2);
    const LeafJet c = tau_squared * second + 1;
    const LeafJet penalty = stocks_[i].penalty(parameters_.stocks[i]).widened<LeafVariable::count>();
    leaves_[i].lagrangian = derivative(0) + penalty +
                            (z * z + log(c) + a_omega_squared * second * inverse(c)) * 0.5 +
                            lambda * (z + leaf_tau * slope) + nu_omega * slope;
  }
}

void Laplace::expand(const Parameters& parameters, const Modes& modes) {
  parameters_ = parameters;
  modes_ = modes;
  for (std::size_t group = 0; group < groups_.size(); ++group) expand_group(group);
}

Parameters Laplace::gradient() const {
  Parameters result;
  for (const Leaf& leaf : leaves_) {
    result.stocks.emplace_back(leaf.lagrangian.gradient.head<3>());
    result.global += leaf.lagrangian.gradient.tail<3>();
  }
  return result;
}

std::optional<Parameters> Laplace::step(double damping) {
  // The signs of a matrix's eigenvalues are those of a block and of its Schur complement together (Haynsworth
  // 1968). Each constraint brings one negative eigenvalue; any more belong to the objective itself.
  int surplus_negatives = 0;
  Jet<3> top;
  for (Group& group : groups_) {
    group.reduced = group.own;
    for (const std::size_t i : group.members) {
      Leaf& leaf = leaves_[i];
      eliminate<LeafVariable::own_count>(leaf.lagrangian, {damping, damping, damping, 0, 0}, leaf.inverse,
                                         group.reduced);
      // The block of z and λ has the determinant -c², and so holds that constraint's negative eigenvalue. The
      // top left corner of the inverse is the inverse of that block's Schur complement.
      surplus_negatives += eigenvalues_not_positive(leaf.inverse.topLeftCorner<3, 3>());
    }
    eliminate<GroupVariable::own_count>(group.reduced, Eigen::Vector3d::Zero(), group.inverse, top);
    surplus_negatives += eigenvalues_not_positive(group.reduced.hessian.topLeftCorner<3, 3>()) - 1;
  }
  top.hessian.diagonal().array() += damping;
  if (!nested_) {
    constexpr int omega = global_parameter::group_sd;
    top.hessian.row(omega) = top.hessian.col(omega) = Eigen::Vector3d::Unit(omega);
    top.gradient[omega] = 0;
  }
  surplus_negatives += eigenvalues_not_positive(top.hessian);
  if (surplus_negatives != 0) return std::nullopt;

  global_inverse_ = top.hessian.inverse();
  Parameters result{std::vector<StockParameters>(leaves_.size()), -global_inverse_ * top.gradient};
  for (const Group& group : groups_) {
    Vector6 parent_step;
    parent_step << substitute<GroupVariable::own_count>(group.reduced, group.inverse, result.global),
        result.global;
    for (const std::size_t i : group.members)
      result.stocks[i] =
          substitute<LeafVariable::own_count>(leaves_[i].lagrangian, leaves_[i].inverse, parent_step)
              .head<3>();
  }
  return result;
}

Effect Laplace::through_group(Effect effect, const Vector6& slopes) const {
  const Group& group = groups_[effect.group];
  effect.on_group = slopes.head<3>();
  effect.on_global =
      slopes.tail<3>() - group.reduced.hessian.bottomLeftCorner<3, 3>() * group.inverse * effect.on_group;
  return effect;
}

Effect Laplace::stock_effect(std::size_t stock) const {
  const Leaf& leaf = leaves_[stock];
  const std::size_t group = stocks_[stock].group;
  const double tau = parameters_.global[global_parameter::stock_sd];
  const double omega = parameters_.global[global_parameter::group_sd];
  // The slopes of θ in the variables of the group, with the stock's own eliminated.
  const Vector6 slopes =
      Vector6(omega, 0, 0, 1, modes_.z[stock], modes_.w[group]) -
      leaf.lagrangian.hessian.bottomLeftCorner<GroupVariable::count, LeafVariable::own_count>() *
          leaf.inverse.col(LeafVariable::z) * tau;
  return through_group(
      {.estimate = theta_of(parameters_.global, modes_.w[group], modes_.z[stock]),
       .group = group,
       .own_variance = tau * tau * (1 / leaf.curvature + leaf.inverse(LeafVariable::z, LeafVariable::z)),
       .on_group_mode = omega / leaf.curvature},
      slopes);
}

Effect Laplace::group_effect(std::size_t group) const {
  const double omega = parameters_.global[global_parameter::group_sd];
  return through_group(
      {.estimate = theta_of(parameters_.global, modes_.w[group], 0), .group = group, .on_group_mode = omega},
      Vector6(omega, 0, 0, 1, 0, modes_.w[group]));
}

Effect Laplace::mean_effect() const {
  return through_group({parameters_.global[global_parameter::mean]}, Vector6::Unit(GroupVariable::mean));
}

double Laplace::covariance(const Effect& a, const Effect& b) const {
  const Group& group = groups_[a.group];
  const double within =
      a.on_group_mode * b.on_group_mode / group.curvature + a.on_group.dot(group.inverse * b.on_group);
  return a.on_global.dot(global_inverse_ * b.on_global) + (a.group == b.group ? within : 0);
}

}  // namespace shoal
