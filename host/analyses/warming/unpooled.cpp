// Estimates each stock's effect from its own data alone.
#include "host/analyses/warming/fit.hpp"
#include "host/analyses/warming/stock_model.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

/// The largest plausible θ per standard deviation of the covariate. A larger one fits only a single year.
constexpr double largest_effect = 10;
/// The production curve's parameters are r, K and θ.
constexpr int curve_parameters = 3;

void add_stock(const Observations& observations, const WarmingModel& model, WarmingFit& fit) {
  const double scale = standard_deviation(observations.covariate);
  const StockModel stock(observations, model.shape, model.capacity_limit, scale);
  StockParameters parameters = stock.fit_without_effect();
  double theta = 0;
  stock.fit_with_effect(parameters, theta);
  const double penalty = stock.penalty(parameters).value;
  fit.stocks.push_back({parameters[0], parameters[1], parameters[2]});
  fit.penalty += penalty;
  fit.negative_log_likelihood += stock.along_theta(parameters, theta).value + penalty;

  const double error = stock.effect_error(parameters, theta);
  if (StockModel::on_boundary(parameters) || std::abs(theta) > largest_effect || !std::isfinite(error)) {
    fit.unfitted.push_back(observations.stock);
    fit.effects.push_back({missing, missing});
    return;
  }
  fit.effects.push_back({.value = theta / scale,
                         .error = error / scale,
                         .degrees_of_freedom = std::ssize(observations.production) - curve_parameters});
}

}  // namespace

WarmingFit fit_unpooled(const std::vector<Observations>& data, const WarmingModel& model,
                        bool with_covariance, const Team& team) {
  WarmingFit fit{.parameter_count = (parameter::count + 1) * static_cast<int>(data.size()),
                 .mean = {missing, missing},
                 .sd_stock = missing};
  for (const Observations& observations : data) {
    team.check_stop();
    add_stock(observations, model, fit);
  }
  if (!with_covariance) return fit;
  fit.covariance.resize(data.size() * data.size());
  for (std::size_t i = 0; i < data.size(); ++i)
    fit.covariance[i * data.size() + i] = std::pow(fit.effects[i].error, 2);
  return fit;
}

}  // namespace shoal
