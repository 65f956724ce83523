#include "host/analyses/warming/stock_model.hpp"

#include <Eigen/Eigenvalues>

#include "host/stats/distributions.hpp"

namespace shoal {
namespace {

/// Beyond these limits a parameter counts as on its boundary. K and σ are in units of the highest biomass.
constexpr double largest_capacity = 1e4;
constexpr double least_rate = 1e-4;
constexpr double least_sigma = 1e-6;

Jet<3> jet_of(const StockParameters& parameters, int index) {
  return Jet<3>::variable(parameters[index], index);
}

template <int N>
double theta_among(const Eigen::Vector<double, N>& variables) {
  return N > parameter::count ? variables[N - 1] : 0;
}

}  // namespace

StockModel::StockModel(const Observations& observations, double shape, double capacity_limit,
                       double covariate_scale)
    : group(observations.group),
      shape_(shape),
      capacity_limit_(capacity_limit),
      penalty_weight_(observations.penalty_weight) {
  for (std::size_t t = 0; t < observations.biomass.size(); ++t) {
    const double b = observations.biomass[t];
    // Splitting b^p as 1 + (b^p - 1) keeps the two terms from cancelling when the shape is small.
    points_.push_back({b, b * std::expm1(shape * std::log(b)) / shape,
                       observations.covariate[t] / covariate_scale, observations.production[t]});
  }
}

std::pair<double, double> StockModel::coefficients(const StockParameters& parameters) const {
  const double r = std::exp(parameters[parameter::log_rate]);
  return {-r * std::expm1(-shape_ * parameters[parameter::log_capacity]) / shape_,
          -r * std::exp(-shape_ * parameters[parameter::log_capacity])};
}

AlongTheta StockModel::along_theta(const StockParameters& parameters, double theta) const {
  const auto [alpha, gamma] = coefficients(parameters);
  // The prediction m has dm/dθ = x m, and the residual is e = y - m.
  AlongTheta l;
  for (const auto& [u, w, x, y] : points_) {
    const double m = (alpha * u + gamma * w) * (theta == 0 ? 1 : std::exp(theta * x));
    const double e = y - m;
    l.value += e * e / 2;
    l.slope -= x * m * e;
    l.curvature += x * x * m * (m - e);
    l.gauss_newton += x * x * m * m;
  }
  const double precision = std::exp(-2 * parameters[parameter::log_sigma]);
  for (double* sum : {&l.value, &l.slope, &l.curvature, &l.gauss_newton}) *sum *= precision;
  l.value += static_cast<double>(points_.size()) * (parameters[parameter::log_sigma] + half_log_two_pi);
  return l;
}

std::array<Jet<3>, 5> StockModel::jets(const StockParameters& parameters, double theta) const {
  // Column k holds Σ x^k times yu, yw, uu, uw and ww. A derivative in θ only brings down a factor of x or 2x.
  Eigen::Matrix<double, 5, 5> moments = Eigen::Matrix<double, 5, 5>::Zero();
  double squares = 0;
  for (const auto& [plain_u, plain_w, x, y] : points_) {
    const double effect = theta == 0 ? 1 : std::exp(theta * x);
    const double u = plain_u * effect;
    const double w = plain_w * effect;
    moments += Eigen::Matrix<double, 5, 1>(y * u, y * w, u * u, u * w, w * w) *
               Eigen::Matrix<double, 1, 5>(1, x, x * x, x * x * x, x * x * x * x);
    squares += y * y;
  }
  const Jet<3> r = exp(jet_of(parameters, parameter::log_rate));
  const Jet<3> log_sigma = jet_of(parameters, parameter::log_sigma);
  const Jet<3> gamma = r * exp(jet_of(parameters, parameter::log_capacity) * -shape_) * -1;
  const Jet<3> alpha = (r + gamma) * (1 / shape_);
  const std::array<Jet<3>, 3> products{alpha * alpha, alpha * gamma * 2, gamma * gamma};
  const Jet<3> half_precision = exp(log_sigma * -2) * 0.5;
  std::array<Jet<3>, 5> result;
  for (int k = 0; k < 5; ++k) {
    const Jet<3> fitted =
        products[0] * moments(2, k) + products[1] * moments(3, k) + products[2] * moments(4, k);
    result[k] =
        (fitted * (1 << k) + (alpha * moments(0, k) + gamma * moments(1, k)) * -2 + (k == 0 ? squares : 0)) *
        half_precision;
  }
  result[0] = result[0] + (log_sigma + half_log_two_pi) * static_cast<double>(points_.size());
  return result;
}

Jet<3> StockModel::penalty(const StockParameters& parameters) const {
  const Jet<3> excess = exp(jet_of(parameters, parameter::log_capacity)) + -capacity_limit_;
  return excess.value > 0 ? excess * excess * penalty_weight_ : Jet<3>();
}

bool StockModel::on_boundary(const StockParameters& parameters) {
  return !parameters.allFinite() || parameters[parameter::log_capacity] > std::log(largest_capacity) ||
         parameters[parameter::log_rate] < std::log(least_rate) ||
         parameters[parameter::log_sigma] < std::log(least_sigma);
}

template <int N>
Jet<N> StockModel::objective_jet(const Eigen::Vector<double, N>& at) const {
  constexpr int own = parameter::count;
  const StockParameters parameters = at.template head<own>();
  const std::array<Jet<own>, 5> by_order = jets(parameters, theta_among(at));
  Jet<N> jet = (by_order[0] + penalty(parameters)).template widened<N>();
  if constexpr (N > own) {
    jet.gradient[own] = by_order[1].value;
    jet.hessian(own, own) = by_order[2].value;
    for (int i = 0; i < own; ++i) jet.hessian(i, own) = jet.hessian(own, i) = by_order[1].gradient[i];
  }
  return jet;
}

template <int N>
double StockModel::descend(Eigen::Vector<double, N>& at) const {
  using Vector = Eigen::Vector<double, N>;
  const auto objective = [&](const Vector& trial) {
    const StockParameters parameters = trial.template head<parameter::count>();
    return along_theta(parameters, theta_among(trial)).value + penalty(parameters).value;
  };
  constexpr int most_steps = 500;
  constexpr int most_halvings = 30;
  double value = objective(at);
  for (int iteration = 0; iteration < most_steps && !on_boundary(at.template head<parameter::count>());
       ++iteration) {
    const Jet<N> jet = objective_jet(at);
    const Eigen::SelfAdjointEigenSolver<typename Jet<N>::Matrix> eigen(jet.hessian);
    const Vector curvatures = eigen.eigenvalues().cwiseAbs().cwiseMax(1e-9);
    Vector step =
        -eigen.eigenvectors() * (eigen.eigenvectors().transpose() * jet.gradient).cwiseQuotient(curvatures);
    if (-step.dot(jet.gradient) < 1e-12) break;
    // The step is limited because the objective flattens as ln r → -∞, and a long step would stall there.
    step /= std::max(1.0, 2 * step.cwiseAbs().maxCoeff());
    int halvings = 0;
    while (halvings < most_halvings && !(objective(at + step) < value)) {
      step /= 2;
      ++halvings;
    }
    if (halvings == most_halvings) break;
    at += step;
    value = objective(at);
  }
  return value;
}

StockParameters StockModel::fit_without_effect() const {
  StockParameters best;
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [capacity, rate] : {std::pair(1.5, 0.4), std::pair(4.5, 0.05), std::pair(0.7, 1.0)}) {
    StockParameters parameters(std::log(capacity), std::log(rate), -2.5);
    const double value = descend(parameters);
    if (!(value >= least)) std::tie(best, least) = std::tie(parameters, value);
    if (!on_boundary(best)) break;
  }
  return best;
}

void StockModel::fit_with_effect(StockParameters& parameters, double& theta) const {
  Eigen::Vector4d all(parameters[0], parameters[1], parameters[2], theta);
  descend(all);
  parameters = all.head<parameter::count>();
  theta = all[parameter::count];
}

double StockModel::effect_error(const StockParameters& parameters, double theta) const {
  const auto [alpha, gamma] = coefficients(parameters);
  // The standard error of θ is the same whether the other two parameters are r and K, or α and γ.
  Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
  double squares = 0;
  for (const auto& [u, w, x, y] : points_) {
    const double effect = std::exp(theta * x);
    const double m = (alpha * u + gamma * w) * effect;
    const Eigen::Vector3d slopes(u * effect, w * effect, x * m);
    products += slopes * slopes.transpose();
    squares += (y - m) * (y - m);
  }
  const double variance = squares / static_cast<double>(std::ssize(points_) - products.rows());
  return std::sqrt(variance * products.inverse()(2, 2));
}

}  // namespace shoal
