#include "host/analyses/risk/setup.hpp"

#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/fit/variability.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/risk/amounts.hpp"
#include "host/analyses/risk/life_table.hpp"
#include "host/core/files.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"

namespace shoal {
namespace {

/// As for the setting risk.depletion.
constexpr Interval possible_depletion{1e-6, 10};

RiskResult begun_risk(const RiskSettings& settings) {
  constexpr std::size_t most_levels = 10;
  auto initial = begun<RiskResult>(settings);
  if (!can_harvest(settings.null.fit.model)) {
    throw input_error(
        "harvest rules need the production model, since the {} model has no unfished level. Remove the "
        "setting `model`.",
        name_of(settings.null.fit.model));
  }
  if (settings.harvest.steepness.size() > most_levels) {
    throw input_error("risk.steepness has {} values, over the limit of {}. Give fewer.",
                      settings.harvest.steepness.size(), most_levels);
  }
  initial.depletion = settings.harvest.depletion.value_or(missing);
  return initial;
}

Amount amount_of_setting(const char* key, const std::string& text) {
  const Amount amount = parse_amount(text);
  if (amount.value >= 0) return amount;
  throw input_error(R"({} = {} is not allowed. Give a mass, such as "150000 t" or "150 kt".)", key,
                    in_quotes(text));
}

StockScale scale_of_series(const FittedData& fits, double mortality) {
  const ScaledStock& stock = fits.series.front();
  const int present_year = fits.table.rows.front().last_year;
  return {.biomass_kind = stock.kind,
          .unit = stock.unit,
          .unfished_biomass = unfished_level(stock, mortality, fits.table.settings) * stock.mean_biomass,
          .present_year = present_year,
          .present_biomass = stock.biomass(present_year - stock.first_year) * stock.mean_biomass};
}

StockScale scale_in_tonnes(double unfished) {
  return {.biomass_kind = BiomassKind::total, .unit = "t", .unfished_biomass = unfished};
}

/// A stated unfished biomass replaces that of the series. A bare number is in the series' unit, or in tonnes.
void take_unfished_biomass(RiskResult& result) {
  const char* key = "risk.unfished_biomass";
  const std::optional<std::string>& text = result.settings.harvest.unfished_biomass;
  if (!text) return;
  const Amount given = amount_of_setting(key, *text);
  if (given.value == 0) throw input_error("{} is 0. Give a mass above that.", key);
  if (!result.scale) result.scale = scale_in_tonnes(missing);
  result.scale->unfished_biomass =
      given.value / (given.is_in_tonnes ? tonnes_in_unit(*result.scale, key, result.warnings) : 1);
}

/// A slip in a unit puts one of the two out by a factor of 1,000.
void check_against_unfished(const StockScale& scale, Names& warnings) {
  constexpr double least_likely_depletion = 0.01;
  const double depletion = scale.present_biomass / scale.unfished_biomass;
  const std::string ratio =
      fmt::format("the present biomass, {:.4g}, is {:.3g} times risk.unfished_biomass, {:.4g}",
                  scale.present_biomass, depletion, scale.unfished_biomass);
  if (!possible_depletion.contains(depletion)) throw input_error("{}. Check the units of both.", ratio);
  if (depletion < least_likely_depletion) warnings.push_back(ratio + "; check the units of both");
}

/// Makes the depletion and the present biomass agree. A stated depletion wins.
void settle_present_biomass(RiskResult& result) {
  if (!result.scale) return;
  StockScale& scale = *result.scale;
  const double found = scale.present_biomass / scale.unfished_biomass;
  if (!present(result.depletion)) {
    result.depletion = found;
    if (result.settings.harvest.unfished_biomass && present(found))
      check_against_unfished(scale, result.warnings);
    return;
  }
  if (std::abs(found / result.depletion - 1) > 0.01) {
    result.warnings.push_back(
        fmt::format("the input puts the present biomass at {:.3g} of the unfished level, and risk.depletion "
                    "= {} replaces that",
                    found, result.depletion));
  }
  scale.present_biomass = result.depletion * scale.unfished_biomass;
}

/// Converts a setting that is a mass or a share to a share of the unfished biomass. It is NaN if not given.
double share_of_setting(const char* key, const std::optional<std::string>& text, RiskResult& result) {
  if (!text) return missing;
  const Amount given = amount_of_setting(key, *text);
  const double share =
      given.value / (given.is_in_tonnes ? unfished_tonnes(result.scale, key, result.warnings) : 1);
  if (share <= 1) return share;
  throw input_error(
      R"({} = {} is more than the unfished biomass. Give a share of that, or a mass such as "40000 t".)", key,
      in_quotes(*text));
}

void check_judged_years(int years, const char* key, int most, const NullModel& null) {
  if (years <= most) return;
  throw input_error(
      "{} is {} years, but the {} that are simulated allow at most {}. Shorten it, or raise the setting "
      "`years`.",
      key, years, null.years, most);
}

/// Fills in all of the trial but the stock's ages and the rules.
void take_management(RiskSetup& setup) {
  RiskResult& result = setup.initial;
  const HarvestSettings& given = result.settings.harvest;
  const NullModel& null = result.settings.null;
  setup.patterns = rule_patterns(result);
  result.threshold_share = share_of_setting("risk.threshold", given.threshold_biomass, result);
  setup.experiment.harvest.steepness = given.steepness;
  kernels::HarvestSettings& settings = setup.experiment.harvest.settings;
  settings = {.lag = given.lag,
              .horizon = given.projection.value_or(given.horizon),
              .observation_sd = given.observation_sd,
              .observation_phi = given.observation_phi,
              .observation_bias = given.observation_bias,
              .inertia = given.inertia,
              .catch_sd = given.catch_sd,
              .max_take = given.max_take,
              .threshold = result.threshold()};
  setup.present = {.estimate = result.depletion,
                   .quota = std::fmax(share_of_setting("risk.last_quota", given.last_quota, result), 0)};
  if (!given.projection) return check_judged_years(given.horizon, "risk.horizon", null.years, null);
  // The present year comes before those that are judged, since no rule can change its biomass.
  check_judged_years(settings.horizon, "risk.projection", null.years - 1, null);
  settings.start_year = null.years - settings.horizon - 1;
  settings.start_biomass = result.depletion;
  settings.last_quota = setup.present.quota;
}

UnusedSettings unused_in_management(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  UnusedSettings unused{
      {{"pool", "fixed.length", "recovery_level"}, "on harvest rules, which have no windows"}};
  const auto limits_change = [](const RuleGrid& grid) {
    return !grid.max_change.empty() || grid.ranges.contains("max_change");
  };
  // With push_back here, GCC 12 gives a false -Warray-bounds warning.
  if (harvest.projection) append(unused, {{{"risk.horizon"}, "in a projection"}});
  if (harvest.threshold_biomass) append(unused, {{{"threshold"}, "beside risk.threshold"}});
  if (!harvest.tune) append(unused, {{{"risk.pilot_replicates"}, "without " + option("--tune")}});
  if (!present(result.depletion)) append(unused, {{{"risk.last_quota"}, "without a present biomass"}});
  if (count_where(harvest.rules, limits_change) == 0)
    append(unused, {{{"risk.last_quota"}, "without a rule that has max_change"}});
  return unused;
}

/// Recruitment deviations are the production model's production when M is 1 and there is no floor and no
/// filter: lognormal noise divided by its mean. So every back end makes them with the code that it has.
kernels::Experiment recruitment_experiment(const RecruitmentVariability& variability,
                                           const NullModel& given) {
  NullModel null = given;
  null.filter = {};
  null.redraw = Redraw::all;
  null.density = {};
  null.fit.production_floor = FitSettings().production_floor;
  null.fit.production_mortality = FitSettings().production_mortality;
  null.fixed.sigma = variability.sigma;
  (has_phi(null.noise) ? null.fixed.phi : null.fixed.beta) =
      has_phi(null.noise) ? variability.phi : variability.beta;
  null.fixed.mortality = 1;
  kernels::Experiment experiment = pooled_model({}, null);
  experiment.null.cv_filter = experiment.null.beta_filter = {};
  experiment.null.production_floor = 0;
  return experiment;
}

/// The numbers at age give the present biomass, and with a depletion the unfished biomass too.
void take_numbers_at_age(const LifeTable& table, RiskResult& result) {
  double tonnes = 0;
  for (const LifeTableRow& row : result.life_table)
    tonnes += row.weight * row.numbers * table.tonnes_per_unit;
  if (!result.scale && present(tonnes / result.depletion))
    result.scale = scale_in_tonnes(tonnes / result.depletion);
  if (result.scale) result.scale->present_biomass = tonnes;
  settle_present_biomass(result);
  if (present(result.depletion)) return;

  const std::string depletion = option("--depletion", placeholder("SHARE"));
  const bool has_numbers = present(result.life_table.front().numbers);
  std::string remedy = fmt::format("Give {}, or a column `numbers` in the life table with {}", depletion,
                                   option("--unfished-biomass", placeholder("TONNES")));
  if (has_numbers && !present(tonnes)) {
    remedy = fmt::format(
        R"-(Give {}, or name the columns' units, as in "weight (g)" and "numbers (millions)"{})-", depletion,
        result.scale ? "" : ", with " + option("--unfished-biomass", placeholder("TONNES")));
  } else if (has_numbers) {
    remedy = fmt::format("Give {} or {}", depletion, option("--unfished-biomass", placeholder("TONNES")));
  }
  if (result.settings.harvest.projection)
    throw input_error("a projection needs the present biomass as a share of the unfished biomass. {}.",
                      remedy);
  if (has_numbers)
    result.warnings.push_back(
        "the numbers at age are not used, as they cannot be set against the unfished biomass. " + remedy);
}

UnusedSettings unused_with_ages(const AgeData& data, const RiskResult& result) {
  UnusedSettings unused{{{"filter.", "density.", "production.", "fixed.mortality", "redraw", "max_attempts",
                          "sketch", "min_years", "fit.stocks", "fit.min_years"},
                         "on an age-structured stock"}};
  if (!data.life_table.ages.empty()) {
    append(unused, {{{"risk.mortality", "risk.growth", "risk.maturity_age", "risk.capture_age"},
                     "beside a life table"}});
  }
  append(unused, unused_in_management(result));
  return unused;
}

}  // namespace

bool can_harvest(Population population) { return population == Population::production; }

InputError series_beside_ages() {
  return input_error(
      "an age-structured stock takes no series of biomass, so leave {} out. Give its recruitment with {}, "
      "and its size with {} and {}.",
      option("DATA"), option("--recruitment", placeholder("FILE")),
      option("--unfished-biomass", placeholder("TONNES")), option("--depletion", placeholder("SHARE")));
}

RiskSetup set_up_risk(const TestData& data, const RiskSettings& settings, const Team& team) {
  if (settings.harvest.life_history.any()) {
    if (!data.embedded && !(data.stocks.empty() && data.tables.empty())) throw series_beside_ages();
    return set_up_risk(AgeData(), settings);
  }
  RiskSetup setup{.initial = begun_risk(settings)};
  RiskResult& result = setup.initial;
  const NullModel& null = settings.null;
  if (null.filter.on == FilterOn::window) {
    throw InputError(
        "filter.on = \"window\" does not go with harvest rules, whose series are not cut to a window. Set "
        "filter.on = \"series\".");
  }
  take_input(data, result);
  const FittedData fits = fit_data(data, null.fit, team.silent());
  const bool is_fixed = null.fixed.beta || null.fixed.phi || null.fixed.sigma;
  if (fits.table.rows.size() == 1 && !is_fixed) result.stock = fits.table.rows[0].stock;
  setup.experiment = result.stock ? single_stock_model(fits.table.rows[0], null) : pooled_model(fits, null);
  if (result.stock && !fits.series.empty())
    result.scale = scale_of_series(fits, setup.experiment.centres[0].mortality);
  take_unfished_biomass(result);
  settle_present_biomass(result);
  if (settings.harvest.projection && !present(result.depletion)) {
    throw input_error(
        "a projection starts from one stock's present biomass, which takes its series and its own fit. Give "
        "the series as {}, choose the stock with {}, and leave fixed.sigma out. Or state that biomass with "
        "{}.",
        option("DATA"), option("--stock", placeholder("NAME")), option("--depletion", placeholder("SHARE")));
  }
  take_management(setup);
  result.fitted_stocks = fits.fitted().size();
  add_warnings(fits.warnings, result);
  leave_out(fits.left_out, result);
  UnusedSettings unused = unused_in_null(null, result.stock.has_value());
  append(unused, unused_in_management(result));
  warn_of_unused(unused, result);
  return setup;
}

RiskSetup set_up_risk(const AgeData& data, const RiskSettings& settings) {
  RiskSetup setup{.initial = begun_risk(settings)};
  RiskResult& result = setup.initial;
  result.input_hash = hash_of(written(stored_age_data(data)));
  result.life_table = life_table_for(data.life_table, settings.harvest.life_history);
  result.recruitment = recruitment_variability(data.recruitment, settings.null, result.warnings);
  setup.experiment = recruitment_experiment(*result.recruitment, settings.null);
  take_unfished_biomass(result);
  take_numbers_at_age(data.life_table, result);
  take_management(setup);
  kernels::HarvestTrial& trial = setup.experiment.harvest;
  for (const LifeTableRow& row : result.life_table) {
    trial.ages.push_back({.weight = row.weight,
                          .maturity = row.maturity,
                          .selectivity = row.selectivity,
                          .mortality = row.mortality});
    if (settings.harvest.projection && present(row.numbers)) trial.start_numbers.push_back(row.numbers);
  }
  warn_of_unused(unused_with_ages(data, result), result);
  return setup;
}

}  // namespace shoal
