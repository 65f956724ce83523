#include "host/analyses/regimes/models.hpp"

#include <numbers>

#include "host/stats/distributions.hpp"

namespace shoal {
namespace {

constexpr int grid_points = 2001;

/// One period of a Fox model. With k = ln K and g = B (k - ln B), the sums Σ g S and Σ g² are polynomials in
/// k, so a trial K costs a few operations however long the period is.
class FoxPeriod {
 public:
  FoxPeriod(std::span<const double> biomass, std::span<const double> surplus) {
    for (const double b : biomass) weight_ += b * b;
    for (const double b : biomass) centre_ += b * b * std::log(b) / weight_;
    for (std::size_t t = 0; t < biomass.size(); ++t) {
      const double deviation = std::log(biomass[t]) - centre_;
      spread_ += std::pow(biomass[t] * deviation, 2);
      slope_ += biomass[t] * surplus[t];
      offset_ -= biomass[t] * surplus[t] * deviation;
    }
  }

  [[nodiscard]] double rate(double k, double max_rate) const {
    return std::min(std::max(product(k) / (squares(k) + 1e-300), 0.0), max_rate);
  }
  /// The reduction in the sum of squares that the best rate gives.
  [[nodiscard]] double gain(double k, double max_rate) const {
    const double u = rate(k, max_rate);
    return u * (2 * product(k) - u * squares(k));
  }

 private:
  [[nodiscard]] double product(double k) const { return slope_ * (k - centre_) + offset_; }
  [[nodiscard]] double squares(double k) const { return weight_ * (k - centre_) * (k - centre_) + spread_; }

  double weight_ = 0;  ///< Σ B²
  double centre_ = 0;  ///< c, the mean of ln B weighted by B²
  double spread_ = 0;  ///< Σ B² (ln B - c)²
  double slope_ = 0;   ///< Σ B S
  double offset_ = 0;  ///< -Σ B S (ln B - c)
};

std::span<const double> period_of(std::span<const double> values, const std::vector<int>& starts,
                                  std::size_t period) {
  return values.subspan(starts[period],
                        (period + 1 < starts.size() ? starts[period + 1] : values.size()) - starts[period]);
}

ModelFit fit_means(std::span<const double> surplus, const std::vector<int>& starts) {
  ModelFit fit;
  fit.starts = starts;
  fit.parameters = 2 * static_cast<int>(starts.size());
  for (std::size_t period = 0; period < starts.size(); ++period)
    fit.levels.push_back(mean(period_of(surplus, starts, period)));
  return fit;
}

ModelFit fit_fox(std::span<const double> biomass, std::span<const double> surplus,
                 const std::vector<int>& starts, const RegimeClassifier& limits) {
  std::vector<FoxPeriod> periods;
  periods.reserve(starts.size());
  for (std::size_t period = 0; period < starts.size(); ++period)
    periods.emplace_back(period_of(biomass, starts, period), period_of(surplus, starts, period));
  const double highest = *std::max_element(biomass.begin(), biomass.end());
  const double low = std::log(limits.capacity.low * highest);
  const double high = std::log(limits.capacity.high * highest);
  const auto grid = [&](int i) {
    return low + (high - low) / (grid_points - 1) * std::clamp(i, 0, grid_points - 1);
  };
  const auto loss = [&](double k) {
    double total = 0;
    for (const FoxPeriod& period : periods) total -= period.gain(k, limits.max_rate);
    return total;
  };

  // The sum of squares can have several local minima, so every minimum on the grid is refined.
  std::array<double, grid_points> losses{};
  for (int i = 0; i < grid_points; ++i) losses[i] = loss(grid(i));
  std::pair<double, double> best{low, losses[0]};
  for (int i = 0; i < grid_points; ++i) {
    if ((i > 0 && losses[i] >= losses[i - 1]) || (i + 1 < grid_points && losses[i] > losses[i + 1])) continue;
    for (const auto& candidate : {std::pair(grid(i), losses[i]), minimise(loss, grid(i - 1), grid(i + 1))}) {
      if (candidate.second < best.second - 1e-13 * std::abs(best.second)) best = candidate;
    }
  }

  ModelFit fit;
  fit.starts = starts;
  fit.parameters = 2 * static_cast<int>(starts.size()) + 1;
  fit.capacity = std::exp(best.first);
  fit.on_bound = best.first < low + 1e-6 || best.first > high - 1e-6;
  for (const FoxPeriod& period : periods) {
    fit.levels.push_back(period.rate(best.first, limits.max_rate));
    fit.on_bound |= fit.levels.back() == 0 || fit.levels.back() == limits.max_rate;
  }
  return fit;
}

void score(ModelFit& fit, std::span<const double> biomass, std::span<const double> surplus) {
  const auto n = static_cast<double>(surplus.size());
  const double k = fit.parameters;
  double squares = 0;
  for (int t = 0; t < std::ssize(surplus); ++t)
    squares += std::pow(surplus[t] - fit.predict(t, biomass[t]), 2);
  fit.sigma = std::max(std::sqrt(squares / n), 1e-9 * mean(biomass));
  fit.log_likelihood = -n / 2 * (std::log(2 * std::numbers::pi * fit.sigma * fit.sigma) + 1);
  fit.aicc = n > k + 1 ? -2 * fit.log_likelihood + 2 * k + 2 * k * (k + 1) / (n - k - 1)
                       : std::numeric_limits<double>::infinity();
}

}  // namespace

std::vector<double> ProductionSeries::surplus() const {
  std::vector<double> values(catches.size());
  for (std::size_t t = 0; t < values.size(); ++t) values[t] = biomass[t + 1] - biomass[t] + catches[t];
  return values;
}

double ModelFit::predict(int t, double biomass) const {
  const double level = levels[std::upper_bound(starts.begin(), starts.end(), t) - starts.begin() - 1];
  return present(capacity) ? level * biomass * std::log(capacity / biomass) : level;
}

RegimeFit RegimeClassifier::classify(const ProductionSeries& series) const {
  const std::vector<double> surplus = series.surplus();
  const std::span<const double> biomass(series.biomass.data(), surplus.size());
  RegimeFit fit;
  fit.breakpoints = stars.find(surplus);
  std::vector<int> starts{0};
  fit.models[ProductionModel::random] = fit_means(surplus, starts);
  fit.models[ProductionModel::abundance] = fit_fox(biomass, surplus, starts, *this);
  for (const Breakpoint& breakpoint : fit.breakpoints) starts.push_back(breakpoint.index);
  if (!fit.breakpoints.empty()) {
    fit.models[ProductionModel::regimes] = fit_means(surplus, starts);
    fit.models[ProductionModel::mixed] = fit_fox(biomass, surplus, starts, *this);
  }
  // The models are ordered by their number of parameters, so that a tie goes to the simpler one.
  for (const ProductionModel model : {ProductionModel::random, ProductionModel::abundance,
                                      ProductionModel::regimes, ProductionModel::mixed}) {
    if (fit.models[model].starts.empty()) continue;
    score(fit.models[model], biomass, surplus);
    if (fit.models[model].aicc < fit.models[fit.best].aicc) fit.best = model;
  }
  double total = 0;
  for (ModelFit& model : fit.models) {
    if (!model.starts.empty()) model.weight = std::exp((fit.models[fit.best].aicc - model.aicc) / 2);
    total += model.weight;
  }
  for (ModelFit& model : fit.models) model.weight /= total;
  return fit;
}

}  // namespace shoal
