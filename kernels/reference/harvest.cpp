#include "kernels/reference/harvest.hpp"

#include <algorithm>
#include <cmath>

namespace shoal::kernels::reference {
namespace {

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

}  // namespace

HarvestPath harvest_path(std::span<const double> production, double mortality, std::span<const double> errors,
                         const HarvestRule& rule, const HarvestSettings& settings) {
  HarvestPath path;
  double biomass = 1;
  for (int t = 0; t < std::ssize(production); ++t) {
    path.biomass.push_back(biomass);
    const double lagged = t >= settings.lag ? path.biomass[t - settings.lag] : 1;
    path.quota.push_back(quota_for(rule, lagged * errors[t]));
    const double available = (1 - mortality) * biomass + production[t];
    path.catches.push_back(std::min(path.quota[t], settings.max_take * available));
    biomass = available - path.catches[t];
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
