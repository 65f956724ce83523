#include "shoal/life_history.hpp"

#include <cmath>

#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/life_history/quantities.hpp"
#include "host/settings/config.hpp"
#include "host/stocks/labels/units.hpp"

namespace shoal {
namespace {

/// Pauly (1980), in the form that takes the asymptotic weight in grams.
double mortality_from_weight(const LifeHistorySettings& settings) {
  const double grams = 1000 * kilograms_of(settings.max_weight, "life.max_weight");
  return std::pow(10, -0.2107) * std::pow(grams, -0.0824) *
         std::pow(required(settings.growth, "life.growth"), 0.6757) *
         std::pow(required(settings.temperature, "life.temperature"), 0.4627);
}

/// The estimators max_age and growth are from Then et al. (2015), and gsi is from Gunderson (1997).
std::vector<Named<double>> natural_mortalities(const LifeHistorySettings& settings) {
  std::vector<Named<double>> estimates;
  if (settings.max_age) estimates.push_back({"max_age", 4.899 * std::pow(*settings.max_age, -0.916)});
  if (settings.max_length || (settings.growth && !settings.max_weight)) {
    const double millimetres = millimetres_of(settings.max_length, "life.max_length");
    if (!settings.estimator_unit) {
      throw input_error(
          "the growth estimator needs the unit in which length enters it, which changes M about twofold. R's "
          "fisheries packages use {}; Free et al. (2015) used mm.",
          option("--set", "life.estimator_unit", "cm"));
    }
    const double length = millimetres / millimetres_per(name_of(*settings.estimator_unit)).value_or(1);
    estimates.push_back({"growth", 4.118 * std::pow(required(settings.growth, "life.growth"), 0.73) *
                                       std::pow(length, -0.33)});
  }
  if (settings.gsi) estimates.push_back({"gsi", 1.79 * *settings.gsi});
  if (settings.max_weight) estimates.push_back({"weight", mortality_from_weight(settings)});
  if (!estimates.empty()) return estimates;
  throw input_error(
      "natural mortality needs one of life.max_age, life.gsi, or life.growth with life.max_length. Give it "
      "with {}, as in {}, or give fish with {}.",
      option("--set"), option("--set", "life.max_age", "17"), option("--samples"));
}

UnusedSettings unused_in_life_history(const LifeHistorySettings& settings) {
  UnusedSettings unused{{{"catch_curve.", "trend."}, "on the yield from life history"}};
  if (!settings.growth) unused.push_back({{"life.estimator_unit"}, "without life.growth"});
  if (!settings.max_length) unused.push_back({{"life.estimator_unit"}, "without life.max_length"});
  if (!settings.max_weight) unused.push_back({{"life.temperature"}, "without life.max_weight"});
  if (!settings.biomass) unused.push_back({{"life.catch_rate"}, "without life.biomass"});
  if (!settings.biomass || !settings.catch_rate)
    unused.push_back(
        {{"life.effort_per_fisher", "life.households"}, "without life.biomass and life.catch_rate"});
  return unused;
}

}  // namespace

LifeHistoryResult life_history(const LifeHistorySettings& settings, const Context& context) {
  auto result = begun<LifeHistoryResult>(settings);
  warn_of_unused(unused_in_life_history(settings), result);
  const double biomass = settings.biomass ? kilograms_of(settings.biomass, "life.biomass") : missing;
  const double catch_rate =
      settings.catch_rate ? kilograms_of(settings.catch_rate, "life.catch_rate") : missing;
  const double households = settings.households.value_or(missing);
  for (const auto& [estimator, natural] : natural_mortalities(settings)) {
    const double fishing = settings.total_mortality.value_or(missing) - natural;
    const double f_msy = settings.fmsy_ratio * natural;
    const double msy = biomass * (1 - std::exp(-f_msy));
    const double effort = msy / catch_rate;
    const double fishers = effort / settings.effort_per_fisher.value_or(missing);
    result.estimates.push_back(
        {.estimator = estimator,
         .natural_mortality = natural,
         .fishing_mortality = fishing,
         .f_msy = f_msy,
         .msy_kg = msy,
         .baranov_yield_kg = biomass * f_msy / (f_msy + natural) * (1 - std::exp(-f_msy - natural)),
         .effort = effort,
         .fishers = fishers,
         .share_of_households = fishers / households,
         .effort_per_household = effort / households});
    if (fishing < 0)
      result.warnings.push_back(
          fmt::format("the {} estimate of M is above the total mortality Z; check the inputs and their units",
                      estimator));
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
