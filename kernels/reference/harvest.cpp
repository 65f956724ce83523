#include "kernels/reference/harvest.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/stream.hpp"

namespace shoal::kernels::reference {
namespace {

/// Beverton and Holt's curve, of steepness h.
double production_share(double h, double biomass) {
  return h == 1 ? 1 : 4 * h * biomass / (1 - h + (5 * h - 1) * biomass);
}

}  // namespace

double quota_for(const HarvestRule& rule, double seen) {
  switch (rule.kind) {
    case RuleKind::constant: return rule.rate * seen;
    case RuleKind::closure: return seen > rule.limit ? rule.rate * seen : 0;
    case RuleKind::ramp:
      return rule.rate * seen * std::clamp((seen - rule.limit) / (rule.trigger - rule.limit), 0.0, 1.0);
    case RuleKind::escapement: return rule.rate * std::max(seen - rule.limit, 0.0);
  }
  SHOAL_UNREACHABLE();
}

std::vector<double> observation_errors(const Experiment& experiment, std::uint64_t replicate) {
  const NullSettings& null = experiment.null;
  const double sd = experiment.harvest.observation_sd;
  RandomStream stream(
      null.seed, Purpose::observation,
      {static_cast<std::uint32_t>(replicate), static_cast<std::uint32_t>(null.first_slot), 0});
  std::vector<double> errors(null.years);
  for (double& factor : errors) factor = std::exp(sd * (stream.normal() - sd / 2));
  return errors;
}

HarvestPath harvest_path(std::span<const double> production, double mortality, std::span<const double> errors,
                         const HarvestRule& rule, const HarvestSettings& settings) {
  HarvestPath path;
  double biomass = settings.start_biomass;
  for (int t = settings.start_year; t < std::ssize(production); ++t) {
    path.biomass.push_back(biomass);
    const double lagged = path.biomass[std::max(t - settings.start_year - settings.lag, 0)];
    path.quota.push_back(quota_for(rule, lagged * errors[t]));
    const double produced = production[t] * production_share(rule.steepness, biomass);
    const double available = (1 - mortality) * biomass + produced;
    path.catches.push_back(std::min(path.quota.back(), settings.max_take * available));
    biomass = available - path.catches.back();
    if (rule.steepness < 1) biomass = std::max(biomass, least_biomass);
  }
  return path;
}

std::array<double, Yield::count> path_yields(const HarvestPath& path, const HarvestSettings& settings) {
  std::array<double, Yield::count> yields{};
  const std::size_t first = path.biomass.size() - settings.horizon;
  yields[Yield::minimum] = path.biomass[first];
  for (std::size_t t = first; t < path.biomass.size(); ++t) {
    yields[Yield::mean_catch] += path.catches[t];
    if (t > first) yields[Yield::catch_change] += std::abs(path.catches[t] - path.catches[t - 1]);
    yields[Yield::years_closed] += path.quota[t] > 0 ? 0 : 1;
    yields[Yield::years_below] += path.biomass[t] < settings.threshold ? 1 : 0;
    yields[Yield::minimum] = std::min(yields[Yield::minimum], path.biomass[t]);
  }
  yields[Yield::collapsed] = yields[Yield::years_below] > 0 ? 1 : 0;
  for (const int field : {Yield::mean_catch, Yield::years_closed, Yield::years_below}) {
    yields[field] /= settings.horizon;
  }
  yields[Yield::catch_change] /= settings.horizon - 1;
  return yields;
}

}  // namespace shoal::kernels::reference
