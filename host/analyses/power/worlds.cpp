#include "host/analyses/power/worlds.hpp"

#include "host/analyses/randomization/studies.hpp"
#include "kernels/series/stepwise_noise.hpp"

namespace shoal {
namespace {

/// The cap on the fitted σ of ln production that a simulated stock takes.
constexpr double most_production_sigma = 1.2;

constexpr kernels::Regimes nature_regimes{.level_share = 0.6, .mean_years = 15};

// A sticky quota keeps most of last year's, and follows the biomass of some years ago.
constexpr double quota_inertia = 0.85;
constexpr int quota_lag = 2;

// No quota can take more than these shares.
constexpr double most_of_biomass = 0.7;
constexpr double most_of_next_biomass = 0.8;

/// G: next year's biomass before the catch.
double grown(Nature nature, const StockTraits& traits, double biomass, double z) {
  const auto& [growth_sigma, production_sigma, mortality] = traits.variability;
  switch (nature) {
    case Nature::own: break;
    case Nature::walk: return biomass * std::exp(growth_sigma * z);
    case Nature::gompertz: return biomass * std::exp(growth_sigma * z - traits.kappa * std::log(biomass));
    case Nature::production:
    case Nature::regime:
      // Taking off σ²/2 makes production average M, so that unfished biomass averages 1.
      return (1 - mortality) * biomass +
             mortality * std::exp(production_sigma * z - production_sigma * production_sigma / 2);
  }
  SHOAL_UNREACHABLE();
}

/// This year's, given the biomass up to this year.
double next_quota(Fishing fishing, double rate, double last_quota, const std::vector<double>& biomass) {
  const std::ptrdiff_t year = std::ssize(biomass) - 1;
  switch (fishing) {
    case Fishing::none: return 0;
    case Fishing::constant: return rate * biomass[year];
    case Fishing::sticky:
      return quota_inertia * last_quota +
             (1 - quota_inertia) * rate * biomass[std::max<std::ptrdiff_t>(year - quota_lag, 0)];
  }
  SHOAL_UNREACHABLE();
}

std::vector<double> nature_noise(Nature nature, std::uint64_t seed, kernels::Address address, int years,
                                 double phi) {
  switch (nature) {
    case Nature::own: break;
    case Nature::walk: return kernels::ar1_noise(seed, address, years, 0);
    case Nature::gompertz:
    case Nature::production: return kernels::ar1_noise(seed, address, years, phi);
    case Nature::regime: return kernels::regime_noise(seed, address, years, nature_regimes);
  }
  SHOAL_UNREACHABLE();
}

double drawn_from(Interval range, kernels::RandomStream& random) {
  return range.low + (range.high - range.low) * random.uniform();
}

}  // namespace

std::vector<Variability> fitted_variability(const TestData& data, FitSettings settings, const Team& team) {
  if (data.tables.size() == 1) {
    throw InputError(
        "power needs each stock's fit under both population models, and a fit table holds one. Give the "
        "series as DATA.");
  }
  settings.stocks = FittedStocks::all;
  settings.as_script = false;
  settings.model = Population::growth;
  const std::vector<StockFit> growth = make_study(data, settings, team).fitted();
  settings.model = Population::production;
  std::map<std::string, StockFit> production;
  for (const StockFit& fit : make_study(data, settings, team).fitted()) production[fit.stock] = fit;

  std::vector<Variability> fitted;
  for (const StockFit& fit : growth) {
    const auto other = production.find(fit.stock);
    if (other == production.end()) continue;
    fitted.push_back({.growth_sigma = fit.sigma,
                      .production_sigma = std::min(other->second.sigma, most_production_sigma),
                      .mortality = other->second.mortality});
  }
  if (!fitted.empty()) return fitted;
  throw InputError(
      "no stock could be fitted under both population models, so the worlds have no variability to take. "
      "`shoal fit` says why. Give longer series with a fishing rate, or lower fit.min_years.");
}

Course run_world(World world, const StockTraits& traits, const std::vector<double>& noise) {
  Course course;
  double biomass = 1;
  double quota = traits.rate;
  for (const double z : noise) {
    course.biomass.push_back(biomass);
    const double unfished = grown(world.nature, traits, biomass, z);
    quota = next_quota(world.fishing, traits.rate, quota, course.biomass);
    const double taken = std::min({quota, most_of_biomass * biomass, most_of_next_biomass * unfished});
    course.rates.push_back(taken / biomass);
    biomass = unfished - taken;
    if (!std::isnormal(biomass))
      throw InputError("a simulated stock's biomass left the range of numbers. Lower power.years.");
  }
  return course;
}

std::vector<Stock> WorldMaker::study(World world, std::uint64_t seed, const Team& team) const {
  std::vector<Stock> made;
  for (int slot = 0; slot < stocks; ++slot) {
    team.check_stop();
    const kernels::Address address{.slot = static_cast<std::uint32_t>(slot)};
    kernels::RandomStream random(seed, kernels::Purpose::nature, address);
    const int length = pool[random.below(pool.size())];
    const StockTraits traits{.variability = fitted[random.below(fitted.size())],
                             .phi = drawn_from(settings.phi, random),
                             .kappa = drawn_from(settings.kappa, random),
                             .rate = drawn_from(settings.rate, random)};
    const Course course =
        run_world(world, traits, nature_noise(world.nature, seed, address, settings.years, traits.phi));
    made.push_back(simulated_stock(slot, {course.biomass.end() - length, course.biomass.end()},
                                   {course.rates.end() - length, course.rates.end()}));
  }
  return made;
}

}  // namespace shoal
