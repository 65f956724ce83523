#include "host/analyses/power/worlds.hpp"

#include "host/analyses/randomization/studies.hpp"
#include "kernels/cpu/lane_noise.hpp"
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

struct StockState {
  double quota = 0;
  std::array<double, quota_lag + 1> biomass{1, 1, 1};  ///< this year's, then those before it
};

/// The quota (TAC) for the current year.
double next_quota(Fishing fishing, double rate, const StockState& stock) {
  switch (fishing) {
    case Fishing::none: return 0;
    case Fishing::constant: return rate * stock.biomass.front();
    case Fishing::sticky:
      return quota_inertia * stock.quota + (1 - quota_inertia) * rate * stock.biomass.back();
  }
  SHOAL_UNREACHABLE();
}

/// The lag-1 autocorrelation of a stock's noise.
double nature_phi(Nature nature, const StockTraits& traits) {
  switch (nature) {
    case Nature::own: break;
    case Nature::walk: return 0;
    case Nature::gompertz:
    case Nature::production: return traits.phi;
    case Nature::regime: return nature_regimes.level_share * (1 - 1 / nature_regimes.mean_years);
  }
  SHOAL_UNREACHABLE();
}

double drawn_from(Interval range, kernels::RandomStream& random) {
  return range.low + (range.high - range.low) * random.uniform();
}

}  // namespace

std::vector<Variability> fitted_variability(const TestData& data, FitSettings settings, const Team& team) {
  if (data.tables.size() == 1) {
    throw input_error(
        "power needs each stock's fit under both population models, and a fit table holds one. Give the "
        "series as {}.",
        option("DATA"));
  }
  settings.stocks = FittedStocks::all;
  settings.as_script = false;
  settings.model = Population::growth;
  const std::vector<StockFit> growth = fit_data(data, settings, team).fitted();
  settings.model = Population::production;
  std::map<std::string, StockFit> production;
  for (const StockFit& fit : fit_data(data, settings, team).fitted()) production[fit.stock] = fit;

  std::vector<Variability> fitted;
  for (const StockFit& fit : growth) {
    const auto other = production.find(fit.stock);
    if (other == production.end()) continue;
    fitted.push_back({.growth_sigma = fit.sigma,
                      .production_sigma = std::min(other->second.sigma, most_production_sigma),
                      .mortality = other->second.mortality});
  }
  if (!fitted.empty()) return fitted;
  throw input_error(
      "no stock could be fitted under both population models, so the worlds have no variability to take. "
      "{} says why. Give longer series with a fishing rate, or lower fit.min_years.",
      command_line("fit"));
}

std::vector<StockSeries> run_world(World world, std::span<const StockTraits> stocks,
                                   std::span<const float> noise) {
  const auto years = static_cast<int>(noise.size() / stocks.size());
  std::vector<StockState> states;
  std::vector<StockSeries> series;
  for (const StockTraits& traits : stocks) {
    states.push_back({.quota = traits.rate});
    series.push_back(
        {.biomass = std::vector<double>(traits.length), .rates = std::vector<double>(traits.length)});
  }
  for (int year = 0; year < years; ++year) {
    for (std::size_t i = 0; i < stocks.size(); ++i) {
      StockState& state = states[i];
      const double biomass = state.biomass.front();
      const double unfished = grown(world.nature, stocks[i], biomass, noise[year * stocks.size() + i]);
      state.quota = next_quota(world.fishing, stocks[i].rate, state);
      const double taken =
          std::min({state.quota, most_of_biomass * biomass, most_of_next_biomass * unfished});
      if (const int place = year - (years - stocks[i].length); place >= 0) {
        series[i].biomass[place] = biomass;
        series[i].rates[place] = taken / biomass;
      }
      state.biomass = {unfished - taken, biomass, state.biomass[1]};
      if (!std::isnormal(state.biomass.front()))
        throw InputError("a simulated stock's biomass left the range of numbers. Lower power.years.");
    }
  }
  return series;
}

StockTraits WorldMaker::draw_traits(std::uint64_t seed, int slot) const {
  kernels::RandomStream random(seed, kernels::Purpose::nature, {.slot = static_cast<std::uint32_t>(slot)});
  const int length = pool[random.below(pool.size())];
  return {.variability = fitted[random.below(fitted.size())],
          .phi = drawn_from(settings.phi, random),
          .kappa = drawn_from(settings.kappa, random),
          .rate = drawn_from(settings.rate, random),
          .length = length};
}

std::vector<Stock> WorldMaker::study(World world, std::uint64_t seed, const Team& team) const {
  constexpr int stocks_at_once = 64;  // few enough for their noise to stay in the cache
  kernels::NullSettings noise{.seed = seed,
                              .years = settings.years,
                              .noise = world.nature == Nature::regime ? Noise::regime : Noise::ar1,
                              .regime_years = nature_regimes.mean_years};
  std::vector<Stock> made;
  made.reserve(stocks);
  for (int first = 0; first < stocks; first += stocks_at_once) {
    team.check_stop();
    std::vector<StockTraits> traits;
    std::vector<double> phis;
    for (int slot = first; slot < std::min(first + stocks_at_once, stocks); ++slot) {
      traits.push_back(draw_traits(seed, slot));
      phis.push_back(nature_phi(world.nature, traits.back()));
    }
    noise.first_slot = first;
    for (StockSeries& each :
         run_world(world, traits, kernels::cpu::lane_noise(noise, phis, instruction_set))) {
      const auto slot = static_cast<int>(made.size());
      made.push_back(simulated_stock(slot, std::move(each.biomass), std::move(each.rates)));
    }
  }
  return made;
}

}  // namespace shoal
