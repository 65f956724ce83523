#include "host/data_poor/life_history.hpp"

#include "host/config/config.hpp"
#include "host/io/cells.hpp"

namespace shoal {
namespace {

double with_unit(const Config& config, const std::string& key,
                 std::optional<double> (*factor_of)(std::string_view), const char* example) {
  const std::string given = config.text(key);
  std::size_t end = std::min(given.find_first_not_of("0123456789.,"), given.size());
  if (end + 1 < given.size() && given[end] == 'e')
    end = std::min(given.find_first_not_of("+-0123456789", end + 1), given.size());
  const auto amount = parse_number(given.substr(0, end), Decimal::point);
  const auto factor = factor_of(trim(std::string_view(given).substr(end)));
  if (!amount || *amount <= 0 || !factor) {
    throw input_error("{} = \"{}\" needs a positive number and its unit. Write it like --set {}={}.", key,
                      given, key, example);
  }
  return *amount * *factor;
}

/// By name: Then et al. (2015) for the first two, Gunderson (1997) for the third.
std::vector<std::pair<std::string, double>> natural_mortalities(const Config& config) {
  std::vector<std::pair<std::string, double>> estimates;
  if (config.has("life.max_age"))
    estimates.emplace_back("max_age", 4.899 * std::pow(config.number("life.max_age"), -0.916));
  if (config.has("life.growth") || config.has("life.max_length")) {
    const double millimetres = length_setting(config, "life.max_length");
    if (!config.has("life.estimator_unit")) {
      throw InputError(
          "the growth estimator needs the unit in which length enters it, which changes M about twofold. R's "
          "fisheries "
          "packages use --set life.estimator_unit=cm; Free et al. (2015) used mm.");
    }
    const double length = millimetres / millimetres_per(config.text("life.estimator_unit")).value_or(1);
    estimates.emplace_back("growth",
                           4.118 * std::pow(config.number("life.growth"), 0.73) * std::pow(length, -0.33));
  }
  if (config.has("life.gsi")) estimates.emplace_back("gsi", 1.79 * config.number("life.gsi"));
  if (!estimates.empty()) return estimates;
  throw InputError(
      "natural mortality needs one of life.max_age, life.gsi, or life.growth with life.max_length. Give it "
      "with "
      "--set, as in --set life.max_age=17.");
}

}  // namespace

double length_setting(const Config& config, const std::string& key) {
  return with_unit(config, key, millimetres_per, "307mm");
}
double mass_setting(const Config& config, const std::string& key) {
  return 1000 * with_unit(config, key, tonnes_per, "15kg");
}

Result life_history_yield(const Config& config) {
  const auto optional = [&](const std::string& key) { return number(value_of(config, key)); };
  const auto optional_mass = [&](const std::string& key) {
    return config.has(key) ? mass_setting(config, key) : missing;
  };
  const double biomass = optional_mass("life.biomass");
  Result result;
  Json rows = Json::array();
  for (const auto& [estimator, natural] : natural_mortalities(config)) {
    const double fishing = optional("life.total_mortality") - natural;
    const double f_msy = config.number("life.fmsy_ratio") * natural;
    const double msy = biomass * (1 - std::exp(-f_msy));
    const double effort = msy / optional_mass("life.catch_rate");
    const double fishers = effort / optional("life.effort_per_fisher");
    rows.push_back(
        {{"estimator", estimator},
         {"M", natural},
         {"F", fishing},
         {"F_msy", f_msy},
         {"msy_kg", msy},
         {"baranov_yield_kg", biomass * f_msy / (f_msy + natural) * (1 - std::exp(-f_msy - natural))},
         {"effort", effort},
         {"fishers", fishers},
         {"share_of_households", fishers / optional("life.households")},
         {"effort_per_household", effort / optional("life.households")}});
    if (fishing < 0)
      result.warnings.push_back(
          fmt::format("the {} estimate of M is above the total mortality Z; check the inputs and their units",
                      estimator));
  }
  result.add_table("estimates", rows);
  return result;
}

}  // namespace shoal
