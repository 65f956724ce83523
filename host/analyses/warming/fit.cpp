#include "host/analyses/warming/fit.hpp"

#include <numeric>

#include "host/analyses/warming/laplace.hpp"
#include "host/core/text.hpp"
#include "host/stats/distributions.hpp"

namespace shoal {
namespace {

constexpr int most_iterations = 300;
/// A standard deviation counts as zero if setting it to zero lowers the log-likelihood by less than this.
constexpr double least_gain = 1e-4;

Parameters moved(Parameters parameters, const Parameters& step, double length) {
  for (std::size_t i = 0; i < step.stocks.size(); ++i) {
    parameters.stocks[i] +=
        step.stocks[i] * length / std::max(1.0, 2 * step.stocks[i].cwiseAbs().maxCoeff() * length);
  }
  parameters.global += step.global * length;
  return parameters;
}

double dot(const Parameters& a, const Parameters& b) {
  double total = a.global.dot(b.global);
  for (std::size_t i = 0; i < a.stocks.size(); ++i) total += a.stocks[i].dot(b.stocks[i]);
  return total;
}

/// Runs Newton's method, damped where the objective is not convex. On success, `laplace` holds the factored
/// Hessian at the optimum.
bool newton_minimise(Laplace& laplace, Parameters& parameters, Modes& modes, const Team& team) {
  double damping = 0;
  for (int iteration = 0; iteration < most_iterations && std::isfinite(modes.objective); ++iteration) {
    if (std::any_of(parameters.stocks.begin(), parameters.stocks.end(), StockModel::on_boundary))
      return false;
    laplace.expand(parameters, modes);
    for (bool improved = false; !improved;) {
      team.check_stop();
      const std::optional<Parameters> step = laplace.step(damping);
      const double expected = step ? -dot(*step, laplace.gradient()) : 1;
      if (damping == 0 && expected < 1e-13) return true;
      for (int halvings = 0; step && !improved && halvings < 4 && step->global.cwiseAbs().maxCoeff() < 0.5;
           ++halvings) {
        const Parameters trial = moved(parameters, *step, std::ldexp(1.0, -halvings));
        const Modes trial_modes = laplace.modes(trial, modes);
        // The last steps gain less than the objective's rounding error.
        improved = trial_modes.objective < modes.objective + (expected < 1e-6 ? 1e-7 : 0);
        if (improved) std::tie(parameters, modes) = std::tie(trial, trial_modes);
      }
      damping = improved ? (damping > 0.05 ? damping / 8 : 0) : std::max(8 * damping, 0.05);
      if (damping > 1e10) return false;
    }
  }
  return false;
}

std::string boundary_failure(const std::vector<Observations>& data,
                             const std::vector<StockParameters>& parameters) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (StockModel::on_boundary(parameters[i])) names.push_back(data[i].stock);
  }
  return names.empty()
             ? ""
             : "the fit ends on a boundary (r or σ near 0, or K without limit) for " + listing(names, 50);
}

std::string convergence_failure(const std::vector<Observations>& data, const Parameters& gradient) {
  std::vector<std::size_t> order(data.size());
  std::iota(order.begin(), order.end(), 0);
  const auto gradient_norm = [&](std::size_t i) {
    return gradient.stocks[i].allFinite() ? gradient.stocks[i].norm() : 1e300;
  };
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return gradient_norm(a) > gradient_norm(b); });
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min<std::size_t>(order.size(), 5); ++i)
    names.push_back(data[order[i]].stock);
  return "the fit did not converge; the stocks furthest from an optimum are " + listing(names);
}

void add_effects(const Laplace& laplace, const WarmingModel& model, double scale, bool with_covariance,
                 WarmingFit& fit) {
  const auto estimate = [&](const Effect& effect) {
    return Estimate{effect.estimate / scale, std::sqrt(laplace.variance(effect)) / scale};
  };
  std::vector<Effect> effects;
  for (std::size_t i = 0; i < fit.stocks.size(); ++i)
    fit.effects.push_back(estimate(effects.emplace_back(laplace.stock_effect(i))));
  for (std::size_t group = 0; group < model.groups; ++group)
    fit.group_effects.push_back(estimate(laplace.group_effect(group)));
  fit.mean = estimate(laplace.mean_effect());
  if (!with_covariance) return;
  for (const Effect& column : effects) {
    for (const Effect& row : effects) {
      const double covariance = &row == &column ? laplace.variance(row) : laplace.covariance(row, column);
      fit.covariance.push_back(covariance / (scale * scale));
    }
  }
}

}  // namespace

int Estimate::significance(double z) const {
  const double critical = degrees_of_freedom ? -student_quantile(normal_p(z) / 2, *degrees_of_freedom) : z;
  if (value > critical * error) return 1;
  return value < -critical * error ? -1 : 0;
}

int WarmingFit::significant(int sign, double z) const {
  return static_cast<int>(std::count_if(effects.begin(), effects.end(), [&](const Estimate& effect) {
    return effect.significance(z) == sign;
  }));
}

WarmingFit fit_warming(const std::vector<Observations>& data, const WarmingModel& model,
                       const FitOptions& options, const Team& team) {
  if (model.has_covariate && !model.is_pooled) return fit_unpooled(data, model, options.covariance, team);
  // The covariate is standardised, so that the starting values and step limits suit any unit.
  double squares = 0;
  double count = 0;
  for (const Observations& stock : data) {
    squares +=
        std::inner_product(stock.covariate.begin(), stock.covariate.end(), stock.covariate.begin(), 0.0);
    count += static_cast<double>(stock.covariate.size());
  }
  const double scale = std::sqrt(squares / count);

  WarmingFit fit;
  std::vector<StockModel> stocks;
  Parameters parameters;
  for (const Observations& observations : data) {
    team.check_stop();
    StockModel& stock = stocks.emplace_back(observations, model.shape, model.capacity_limit, scale);
    if (model.groups == 0) stock.group = 0;
    const WarmingFit* known = options.without_covariate;
    parameters.stocks.push_back(known != nullptr ? StockParameters(known->stocks[stocks.size() - 1].data())
                                                 : stock.fit_without_effect());
  }
  fit.parameter_count = parameter::count * static_cast<int>(data.size());
  if (model.has_covariate) fit.parameter_count += model.groups > 0 ? 3 : 2;  // μ and τ, and ω if it is nested
  fit.failure = boundary_failure(data, parameters.stocks);
  if (!fit.failure.empty()) return fit;

  Laplace laplace(std::move(stocks), std::max<std::size_t>(model.groups, 1), model.groups > 0);
  if (model.has_covariate) parameters.global << 0, 0.1, model.groups > 0 ? 0.07 : 0;
  Modes modes = laplace.modes(parameters);
  if (model.has_covariate && !newton_minimise(laplace, parameters, modes, team)) {
    laplace.expand(parameters, modes);
    fit.failure = boundary_failure(data, parameters.stocks);
    if (fit.failure.empty()) fit.failure = convergence_failure(data, laplace.gradient());
    return fit;
  }
  for (const StockParameters& own : parameters.stocks) fit.stocks.push_back({own[0], own[1], own[2]});
  fit.negative_log_likelihood = modes.objective;
  fit.penalty = modes.penalty;
  if (!model.has_covariate) return fit;

  fit.sd_stock = std::abs(parameters.global[global_parameter::stock_sd]) / scale;
  fit.sd_group = std::abs(parameters.global[global_parameter::group_sd]) / scale;
  const auto is_negligible = [&](int index) {
    Parameters without = parameters;
    without.global[index] = 0;
    return laplace.modes(without, modes).objective < modes.objective + least_gain;
  };
  if (model.groups > 0 && is_negligible(global_parameter::group_sd)) fit.boundary = "sd_group";
  if (is_negligible(global_parameter::stock_sd))
    fit.boundary = fit.boundary.empty() ? "sd_stock" : "sd_stock and sd_group";
  add_effects(laplace, model, scale, options.covariance, fit);
  return fit;
}

}  // namespace shoal
