#include "host/warming/laplace.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace shoal {
namespace {

using Derivatives = std::array<double, 5>;

double theta_of(const Eigen::Vector3d& global, double w, double z) {
  return global[0] + global[2] * w + global[1] * z;
}

/// Inverts the first K variables' block of `jet`, and adds what is left of the rest to `parent`.
/// Returns how many of the block's eigenvalues are not positive.
template <int K, int N>
int eliminate(const Jet<N>& jet, const Eigen::Matrix<double, K, 1>& damping,
              Eigen::Matrix<double, K, K>& inverse, Jet<N - K>& parent) {
  Eigen::Matrix<double, K, K> block = jet.hessian.template topLeftCorner<K, K>();
  block.diagonal() += damping;
  inverse = block.inverse();
  const Eigen::Matrix<double, N - K, K> link = jet.hessian.template bottomLeftCorner<N - K, K>();
  parent.hessian +=
      jet.hessian.template bottomRightCorner<N - K, N - K>() - link * inverse * link.transpose();
  parent.gradient += jet.gradient.template tail<N - K>() - link * inverse * jet.gradient.template head<K>();
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix<double, K, K>> eigen(block, Eigen::EigenvaluesOnly);
  return K - static_cast<int>((eigen.eigenvalues().array() > 0).count());
}

/// The step of the eliminated variables, given their parent's.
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

double Laplace::settle_group(std::size_t group, const Parameters& parameters, Modes& modes) const {
  const std::vector<std::size_t>& members = groups_[group].members;
  const double tau = parameters.global[1];
  const double omega = parameters.global[2];
  double& w = modes.w[group];
  std::vector<Derivatives> l(members.size());
  std::vector<double> z_steps(members.size());
  double w_step = 0;
  double last_value = infinity;
  for (int iteration = 0; iteration < 200; ++iteration) {
    double value = w * w / 2;
    for (std::size_t k = 0; k < members.size(); ++k) {
      const double z = modes.z[members[k]];
      l[k] =
          stocks_[members[k]].along_theta(parameters.stocks[members[k]], theta_of(parameters.global, w, z));
      value += l[k][0] + z * z / 2;
    }
    if (!(value <= last_value + 1e-11 * std::abs(value)) &&
        iteration > 0) {  // Take back half of the last step.
      w -= w_step /= 2;
      for (std::size_t k = 0; k < members.size(); ++k) modes.z[members[k]] -= z_steps[k] /= 2;
      continue;
    }
    last_value = value;

    // Away from the mode l'' can be too negative to step by; then its Gauss-Newton part stands in.
    double w_curvature = 1;
    double log_determinant = 0;
    for (const Derivatives& each : l) {
      w_curvature += omega * omega * each[2] / (1 + tau * tau * each[2]);
      log_determinant += std::log(1 + tau * tau * each[2]);
    }
    log_determinant += std::log(w_curvature);
    const int second = std::isfinite(log_determinant) ? 2 : 4;
    double w_slope = w;
    w_curvature = 1;
    for (std::size_t k = 0; k < members.size(); ++k) {
      const double curvature = 1 + tau * tau * l[k][second];
      w_slope += omega * (l[k][1] - tau * l[k][second] * modes.z[members[k]]) / curvature;
      w_curvature += omega * omega * l[k][second] / curvature;
    }
    w_step = -w_slope / w_curvature;
    double largest = std::abs(w_step);
    for (std::size_t k = 0; k < members.size(); ++k) {
      z_steps[k] = -(modes.z[members[k]] + tau * (l[k][1] + l[k][second] * omega * w_step)) /
                   (1 + tau * tau * l[k][second]);
      largest = std::max(largest, std::abs(z_steps[k]));
    }
    if (largest < 1e-11) return second == 2 ? value + log_determinant / 2 : infinity;
    w += w_step;
    for (std::size_t k = 0; k < members.size(); ++k) modes.z[members[k]] += z_steps[k];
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
    start.objective += settle_group(group, parameters, start);
  return start;
}

void Laplace::expand_group(std::size_t index) {
  Group& group = groups_[index];
  const Eigen::Vector3d& global = parameters_.global;
  const double w = modes_.w[index];
  std::vector<std::array<Jet<3>, 5>> l;
  group.curvature = 1;
  for (const std::size_t i : group.members) {
    l.push_back(stocks_[i].jets(parameters_.stocks[i], theta_of(global, w, modes_.z[i])));
    leaves_[i].curvature = 1 + global[1] * global[1] * l.back()[2].value;
    group.curvature += global[2] * global[2] * l.back()[2].value / leaves_[i].curvature;
  }
  // The multipliers are those that make the Lagrangian flat in z and w. `pulls` is the slope of the
  // log-determinant in θ.
  std::vector<double> pulls;
  double w_multiplier = 0;
  for (std::size_t k = 0; k < l.size(); ++k) {
    const double curvature = leaves_[group.members[k]].curvature;
    pulls.push_back(l[k][3].value *
                    (global[1] * global[1] + global[2] * global[2] / (group.curvature * curvature)) /
                    curvature / 2);
    w_multiplier -= global[2] * pulls[k] / (curvature * group.curvature);
  }

  // ln S is the minimum over a of aS - ln a - 1, which turns the group's log-determinant into a sum over its
  // stocks.
  const Jet<6> own_w = Jet<6>::variable(w, 0);
  const Jet<6> own_a = Jet<6>::variable(1 / group.curvature, 1);
  group.own =
      (own_w * own_w + own_a + log(own_a) * -1 + -1) * 0.5 + Jet<6>::variable(w_multiplier, 2) * own_w;

  using Wide = Jet<11>;
  const Wide tau = Wide::variable(global[1], 9);
  const Wide omega = Wide::variable(global[2], 10);
  const Wide group_mean = Wide::variable(global[0], 8) + omega * Wide::variable(w, 5);
  const Wide tau_squared = tau * tau;
  const Wide curvature_weight = Wide::variable(own_a.value, 6) * omega * omega;
  const Wide slope_weight = Wide::variable(w_multiplier, 7) * omega;
  for (std::size_t k = 0; k < l.size(); ++k) {
    const std::size_t i = group.members[k];
    const Wide z = Wide::variable(modes_.z[i], 3);
    const Wide z_multiplier = Wide::variable(
        -global[1] * (pulls[k] + w_multiplier * global[2] * l[k][2].value) / leaves_[i].curvature, 4);
    Wide shift = group_mean + tau * z;
    shift.value = 0;
    const Wide half_square = shift * shift * 0.5;
    const auto order = [&](int n) {
      return l[k][n].widened<11>() + l[k][n + 1].widened<11>() * shift + half_square * l[k][n + 2].value;
    };
    const Wide slope = order(1);
    const Wide second = order(2);
    const Wide curvature = tau_squared * second + 1;
    leaves_[i].lagrangian = order(0) + stocks_[i].penalty(parameters_.stocks[i]).widened<11>() +
                            (z * z + log(curvature) + curvature_weight * second * inverse(curvature)) * 0.5 +
                            z_multiplier * (z + tau * slope) + slope_weight * slope;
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
  // Each constraint brings one negative eigenvalue; any more belong to the objective itself.
  std::ptrdiff_t surplus_negatives = -std::ssize(leaves_) - std::ssize(groups_);
  Jet<3> top;
  for (Group& group : groups_) {
    group.reduced = group.own;
    for (const std::size_t i : group.members) {
      surplus_negatives += eliminate<5>(leaves_[i].lagrangian, {damping, damping, damping, 0, 0},
                                        leaves_[i].inverse, group.reduced);
    }
    surplus_negatives += eliminate<3>(group.reduced, Eigen::Vector3d::Zero(), group.inverse, top);
  }
  top.hessian.diagonal().array() += damping;
  if (!nested_) {
    top.hessian.row(2) = top.hessian.col(2) = Eigen::Vector3d::UnitZ();
    top.gradient[2] = 0;
  }
  surplus_negatives += 3 - (top.hessian.selfadjointView<Eigen::Lower>().eigenvalues().array() > 0).count();
  if (surplus_negatives != 0) return std::nullopt;

  global_inverse_ = top.hessian.inverse();
  Parameters result{std::vector<StockParameters>(leaves_.size()), -global_inverse_ * top.gradient};
  for (const Group& group : groups_) {
    Vector6 parent_step;
    parent_step << substitute<3>(group.reduced, group.inverse, result.global), result.global;
    for (const std::size_t i : group.members)
      result.stocks[i] = substitute<5>(leaves_[i].lagrangian, leaves_[i].inverse, parent_step).head<3>();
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
  const double tau = parameters_.global[1];
  const double omega = parameters_.global[2];
  const Vector6 slopes = Vector6(omega, 0, 0, 1, modes_.z[stock], modes_.w[group]) -
                         leaf.lagrangian.hessian.bottomLeftCorner<6, 5>() * leaf.inverse.col(3) * tau;
  return through_group({theta_of(parameters_.global, modes_.w[group], modes_.z[stock]), group,
                        tau * tau * (1 / leaf.curvature + leaf.inverse(3, 3)), omega / leaf.curvature},
                       slopes);
}

Effect Laplace::group_effect(std::size_t group) const {
  const double omega = parameters_.global[2];
  return through_group({theta_of(parameters_.global, modes_.w[group], 0), group, 0, omega},
                       Vector6(omega, 0, 0, 1, 0, modes_.w[group]));
}

Effect Laplace::mean_effect() const { return through_group({parameters_.global[0]}, Vector6::Unit(3)); }

double Laplace::covariance(const Effect& a, const Effect& b) const {
  const Group& group = groups_[a.group];
  const double within =
      a.on_group_mode * b.on_group_mode / group.curvature + a.on_group.dot(group.inverse * b.on_group);
  return a.on_global.dot(global_inverse_ * b.on_global) + (a.group == b.group ? within : 0);
}

}  // namespace shoal
