#include "kernels/reference/harvest.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/reference/operating_models.hpp"
#include "kernels/stream.hpp"

namespace shoal::kernels::reference {
namespace {

/// `mean` × exp(sd × z - sd²/2) in each year, where z is AR(1) noise of variance 1.
std::vector<double> lognormal_errors(RandomStream stream, int years, double mean, double sd, double phi) {
  std::vector<double> errors(years);
  double z = 0;
  for (int t = 0; t < years; ++t) {
    z = t == 0 ? stream.normal() : phi * z + std::sqrt(1 - phi * phi) * stream.normal();
    errors[t] = mean * std::exp(sd * (z - sd / 2));
  }
  return errors;
}

double quota_before_limits(const HarvestRule& rule, double estimate) {
  switch (rule.kind) {
    case RuleKind::constant: return rule.rate * estimate;
    case RuleKind::closure: return estimate > rule.limit ? rule.rate * estimate : 0;
    case RuleKind::ramp:
      return rule.rate * estimate *
             std::clamp((estimate - rule.limit) / (rule.trigger - rule.limit), 0.0, 1.0);
    case RuleKind::escapement: return rule.rate * std::max(estimate - rule.limit, 0.0);
    case RuleKind::fixed_catch: return rule.quota;
  }
  SHOAL_UNREACHABLE();
}

template <class Stock>
HarvestPath manage(Stock stock, const HarvestRule& rule, const HarvestSettings& settings,
                   const TrialSeries& series) {
  HarvestPath path;
  double belief = settings.start_biomass;
  Advice last{.estimate = settings.start_biomass, .quota = settings.last_quota};
  for (int t = settings.start_year; t < std::ssize(series.production); ++t) {
    path.biomass.push_back(stock.biomass());
    const double lagged = path.biomass[std::max(t - settings.start_year - settings.lag, 0)];
    belief = settings.inertia == 0 ? lagged
                                   : std::pow(std::max(belief, least_biomass), settings.inertia) *
                                         std::pow(std::max(lagged, least_biomass), 1 - settings.inertia);
    const double estimate = belief * series.observation[t];
    last = {.estimate = estimate, .quota = quota_for(rule, estimate, last)};
    path.quota.push_back(last.quota);
    path.catches.push_back(stock.advance(series.production[t], last.quota * series.implementation[t]));
  }
  return path;
}

}  // namespace

TrialSeries trial_series(const Experiment& experiment, std::uint64_t replicate, const Attempt& attempt) {
  const NullSettings& null = experiment.null;
  const HarvestSettings& settings = experiment.harvest.settings;
  const Address address{static_cast<std::uint32_t>(replicate), static_cast<std::uint32_t>(null.first_slot),
                        0};
  return {.mortality = attempt.drawn.mortality,
          .production = attempt.trajectory.production,
          .observation =
              lognormal_errors({null.seed, Purpose::observation, address}, null.years,
                               settings.observation_bias, settings.observation_sd, settings.observation_phi),
          .implementation = lognormal_errors({null.seed, Purpose::implementation, address}, null.years, 1,
                                             settings.catch_sd, 0)};
}

double quota_for(const HarvestRule& rule, double estimate, Advice last) {
  double quota = quota_before_limits(rule, estimate);
  if (std::isfinite(rule.max_rate)) quota = std::min(quota, rule.max_rate * estimate);
  if (last.quota > 0 && estimate > rule.limit && last.estimate > rule.limit)
    quota = std::clamp(quota, (1 - rule.max_change) * last.quota, (1 + rule.max_change) * last.quota);
  quota = std::min(quota, rule.max_quota);
  return quota < rule.min_quota ? 0 : quota;
}

HarvestPath harvest_path(const HarvestTrial& trial, int scenario, const TrialSeries& series) {
  const HarvestRule& rule = trial.rules[scenario % trial.rules.size()];
  const double steepness = trial.steepness.at(scenario / trial.rules.size());
  if (trial.ages.empty())
    return manage(ProductionStock(trial.settings, steepness, series.mortality), rule, trial.settings, series);
  return manage(AgeStructuredStock(trial, steepness), rule, trial.settings, series);
}

std::array<double, Yield::count> path_yields(const HarvestPath& path, const HarvestSettings& settings) {
  std::array<double, Yield::count> yields{};
  const std::size_t first = path.biomass.size() - settings.horizon;
  yields[Yield::minimum] = path.biomass[first];
  double closure = 0;
  for (std::size_t t = first; t < path.biomass.size(); ++t) {
    yields[Yield::mean_catch] += path.catches[t];
    if (t > first) yields[Yield::catch_change] += std::abs(path.catches[t] - path.catches[t - 1]);
    yields[Yield::years_closed] += path.quota[t] > 0 ? 0 : 1;
    closure = path.quota[t] > 0 ? 0 : closure + 1;
    yields[Yield::longest_closure] = std::max(yields[Yield::longest_closure], closure);
    yields[Yield::years_below] += path.biomass[t] < settings.threshold ? 1 : 0;
    yields[Yield::mean_biomass] += path.biomass[t];
    yields[Yield::minimum] = std::min(yields[Yield::minimum], path.biomass[t]);
  }
  yields[Yield::collapsed] = yields[Yield::years_below] > 0 ? 1 : 0;
  for (const int field : {Yield::mean_catch, Yield::years_closed, Yield::years_below, Yield::mean_biomass})
    yields[field] /= settings.horizon;
  yields[Yield::catch_change] /= settings.horizon - 1;
  return yields;
}

}  // namespace shoal::kernels::reference
