#include "host/analyses/warming/arima.hpp"

#include <Eigen/Core>
#include <numbers>

#include "host/stats/nonlinear.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// The 5% critical value of the KPSS test of trend stationarity.
constexpr double kpss_critical = 0.146;
/// A model with a root of smaller modulus than this is rejected, as in R's auto.arima.
constexpr double least_root = 1.01;

/// Each free parameter gives a partial autocorrelation in (-1, 1), so that every trial is stationary.
std::vector<double> stationary_coefficients(std::span<const double> free) {
  std::vector<double> coefficients;
  for (const double value : free) coefficients.push_back(std::tanh(value));
  static_assert(highest_arma_order == 2, "this is one step of Durbin and Levinson's recursion");
  if (coefficients.size() == 2) coefficients[0] *= 1 - coefficients[1];
  return coefficients;
}

std::vector<double> negated(std::vector<double> values) {
  for (double& value : values) value = -value;
  return values;
}

/// Whether every root of 1 - c₁z - c₂z² is beyond `least_root`, by the stationarity triangle with z rescaled.
bool has_distant_roots(std::vector<double> coefficients) {
  coefficients.resize(highest_arma_order);
  const double first = coefficients[0] * least_root;
  const double second = coefficients[1] * least_root * least_root;
  return std::abs(second) < 1 && std::abs(first) < 1 - second;
}

/// Harvey's state-space form of an ARMA model. The series is the first element of the state, and the
/// innovations have variance 1.
class ArmaStates {
 public:
  ArmaStates(const std::vector<double>& ar, const std::vector<double>& ma) {
    transition_(0, 1) = transition_(1, 2) = 1;
    for (int i = 0; i < std::ssize(ar); ++i) transition_(i, 0) = ar[i];
    for (int i = 0; i < std::ssize(ma); ++i) shock_[i + 1] = ma[i];
  }

  [[nodiscard]] Eigen::Vector3d step(const Eigen::Vector3d& state, double shock) const {
    return transition_ * state + shock_ * shock;
  }

  /// Runs the Kalman filter. Writes the standardised prediction errors, times the geometric mean of their
  /// standard deviations, and returns that mean. Least squares on them is maximum likelihood (Ansley 1979).
  double innovations(std::span<const double> series, std::span<double> out) const {
    Eigen::Vector3d state = Eigen::Vector3d::Zero();
    Eigen::Matrix3d covariance = stationary_covariance();
    double log_variances = 0;
    auto next = out.begin();
    for (const double value : series) {
      if (present(value)) {
        const double error = value - state[0];
        const double variance = covariance(0, 0);
        const Eigen::Vector3d gain = covariance.col(0) / variance;
        *next++ = error / std::sqrt(variance);
        log_variances += std::log(variance);
        state += gain * error;
        covariance -= variance * gain * gain.transpose();
      }
      state = step(state, 0);
      covariance = transition_ * covariance * transition_.transpose() + shock_ * shock_.transpose();
    }
    const double typical_sd = std::exp(log_variances / static_cast<double>(2 * out.size()));
    for (double& value : out) value *= typical_sd;
    return typical_sd;
  }

 private:
  /// Sums the covariance over all past innovations. Each pass doubles the number of years covered.
  [[nodiscard]] Eigen::Matrix3d stationary_covariance() const {
    constexpr int most_doublings = 24;
    constexpr double negligible = 1e-9;
    Eigen::Matrix3d covariance = shock_ * shock_.transpose();
    Eigen::Matrix3d power = transition_;
    for (int i = 0; i < most_doublings && power.cwiseAbs().maxCoeff() > negligible; ++i) {
      covariance += power * covariance * power.transpose();
      power *= power;
    }
    return covariance;
  }

  Eigen::Matrix3d transition_ = Eigen::Matrix3d::Zero();
  Eigen::Vector3d shock_ = Eigen::Vector3d::UnitX();
};

std::vector<double> detrended(std::vector<double> series) {
  std::vector<double> years;
  for (std::size_t t = 0; t < series.size(); ++t) {
    if (present(series[t])) years.push_back(static_cast<double>(t));
  }
  const Line trend = least_squares(years, present_values(series));
  for (std::size_t t = 0; t < series.size(); ++t) series[t] -= trend.at(static_cast<double>(t));
  return series;
}

std::vector<double> differenced(std::vector<double> series) {
  std::adjacent_difference(series.begin(), series.end(), series.begin());
  series.erase(series.begin());
  return series;
}

/// The parameters are the AR coefficients, the MA coefficients, a mean and, if d is 0, a slope.
struct ArimaProblem {
  std::vector<double> series;  ///< scaled to a standard deviation of 1
  ArimaOrder order;

  [[nodiscard]] std::size_t parameter_count() const { return order.p + order.q + 2 - order.d; }
  [[nodiscard]] std::vector<double> ar(std::span<const double> at) const {
    return stationary_coefficients(at.first(order.p));
  }
  [[nodiscard]] std::vector<double> ma(std::span<const double> at) const {
    return negated(stationary_coefficients(at.subspan(order.p, order.q)));
  }

  double innovations(std::span<const double> at, std::span<double> out) const {
    const Line trend{at[order.p + order.q], order.d == 0 ? at.back() : 0};
    std::vector<double> noise = series;
    for (std::size_t t = 0; t < noise.size(); ++t)
      noise[t] -= trend.at(static_cast<double>(t) / static_cast<double>(noise.size()));
    return ArmaStates(ar(at), ma(at)).innovations(noise, out);
  }
};

}  // namespace

std::optional<ArimaNoise> fit_arima(const std::vector<double>& series, ArimaOrder order) {
  // The fit estimates its own trend. Detrending first only brings the starting values near the optimum.
  ArimaProblem problem{order.d == 0 ? detrended(series) : differenced(detrended(series)), order};
  const std::vector<double> known = present_values(problem.series);
  const auto n = static_cast<double>(known.size());
  const auto k = static_cast<double>(problem.parameter_count() + 1);
  const double scale = standard_deviation(known);
  if (n <= k + 1 || !(scale > 0)) return std::nullopt;
  for (double& value : problem.series) value /= scale;

  const NonlinearFit fit = nonlinear_least_squares(
      [&](std::span<const double> at, std::span<double> out) { problem.innovations(at, out); }, known.size(),
      std::vector<double>(problem.parameter_count()));
  std::vector<double> unused(known.size());
  const double typical_sd = problem.innovations(fit.parameters, unused);
  const double mean_square = scale * scale * fit.squares / n;
  const double log_likelihood = -n / 2 * (std::log(2 * std::numbers::pi * mean_square) + 1);
  return ArimaNoise{.differences = order.d,
                    .ar = problem.ar(fit.parameters),
                    .ma = problem.ma(fit.parameters),
                    .innovation_sd = std::sqrt(mean_square) / typical_sd,
                    .log_likelihood = log_likelihood,
                    .aicc = -2 * log_likelihood + 2 * k * n / (n - k - 1)};
}

double kpss_statistic(const std::vector<double>& series) {
  const std::vector<double> residuals = present_values(detrended(series));
  const auto n = static_cast<double>(residuals.size());
  double running = 0;
  double squares = 0;
  for (const double residual : residuals) {
    running += residual;
    squares += running * running;
  }
  // This is n times the long-run variance, with Bartlett weights and the short lag window of the KPSS paper.
  const auto lags = static_cast<int>(4 * std::pow(n / 100, 0.25));
  double long_run = 0;
  for (int lag = 0; lag <= lags; ++lag) {
    const double weight = lag == 0 ? 1 : 2 * (1 - lag / (lags + 1.0));
    long_run += weight * std::inner_product(residuals.begin() + lag, residuals.end(), residuals.begin(), 0.0);
  }
  return squares / (n * long_run);
}

ArimaNoise best_arima(const std::vector<double>& series) {
  std::optional<ArimaNoise> best;
  // Gaps can leave too few differences to fit, in which case d falls back to 0.
  for (int d = kpss_statistic(series) > kpss_critical ? 1 : 0; d >= 0 && !best; --d) {
    for (int p = 0; p <= highest_arma_order; ++p) {
      for (int q = 0; q <= highest_arma_order; ++q) {
        const std::optional<ArimaNoise> fit = fit_arima(series, {p, d, q});
        if (!fit || !has_distant_roots(fit->ar) || !has_distant_roots(negated(fit->ma))) continue;
        if (!best || fit->aicc < best->aicc) best = fit;
      }
    }
  }
  return best.value_or(ArimaNoise());  // A straight line has no noise.
}

std::vector<double> simulate_arima(const ArimaNoise& model, std::size_t years,
                                   kernels::RandomStream& random) {
  // With every root beyond `least_root`, this burn-in misses less than 1e-4 of the stationary variance.
  constexpr int burn_in = 500;
  const ArmaStates arma(model.ar, model.ma);
  Eigen::Vector3d state = Eigen::Vector3d::Zero();
  std::vector<double> series;
  for (int t = -burn_in; series.size() < years; ++t) {
    state = arma.step(state, model.innovation_sd * random.normal());
    if (t >= 0) series.push_back(state[0]);
  }
  if (model.differences == 1) std::partial_sum(series.begin(), series.end(), series.begin());
  return series;
}

}  // namespace shoal
