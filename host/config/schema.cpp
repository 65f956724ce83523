#include "host/config/schema.hpp"

#include "host/io/text.hpp"

namespace shoal {
namespace {

constexpr double positive = 1e-30;  ///< as a lower bound: anything above zero
constexpr double large = 1e30;      ///< as an upper bound: anything finite
constexpr double most_years = 2048;

std::string bounds_text(const Setting& setting) {
  const auto shown = [](double bound) {
    return bound >= 1e4 ? with_commas(static_cast<std::uint64_t>(bound)) : fmt::format("{:g}", bound);
  };
  if (setting.low <= -large) return "";
  const std::string low = setting.low == positive ? " above 0" : " of at least " + shown(setting.low);
  return setting.high >= large ? low : low + " and at most " + shown(setting.high);
}

std::string expectation(const Setting& setting) {
  switch (setting.type) {
    case Type::flag: return "true or false";
    case Type::integer: return "a whole number" + bounds_text(setting);
    case Type::number: return "a number" + bounds_text(setting);
    case Type::range: return "[low, high] with low below high, both numbers" + bounds_text(setting);
    case Type::numbers: return "a list of 1 to 100 numbers" + bounds_text(setting);
    case Type::integers: return "a list of 1 to 100 whole numbers" + bounds_text(setting);
    case Type::text: return setting.choices.empty() ? "text" : "one of: " + listing(setting.choices);
    case Type::texts: return "a list of names";
    case Type::rules: break;
  }
  return "a list of rules such as { kind = \"closure\", rate = 0.3, limit = 0.5 }";
}

/// Null if the value does not fit.
Json checked_number(const Setting& setting, const Json& value, bool whole) {
  const double amount = setting_number(value);
  if (!(amount >= setting.low && amount <= setting.high)) return nullptr;
  if (!whole) return std::isinf(amount) ? Json(amount > 0 ? "inf" : "-inf") : Json(amount);
  if (value.is_number_integer()) return value;
  return amount == std::floor(amount) ? Json(static_cast<std::int64_t>(amount)) : Json();
}

Json checked_list(const Setting& setting, const Json& value) {
  Json list = Json::array();
  for (const Json& entry : value.is_array() ? value : Json::array({value})) {
    list.push_back(setting.type == Type::texts
                       ? (entry.is_string() ? entry : Json())
                       : checked_number(setting, entry, setting.type == Type::integers));
    if (list.back().is_null()) return nullptr;
  }
  if (setting.type == Type::range)
    return list.size() == 2 && setting_number(list[0]) < setting_number(list[1]) ? list : Json();
  return list.size() <= 100 && (setting.type == Type::texts || !list.empty()) ? list : Json();
}

Json checked_text(const Setting& setting, const Json& value) {
  // A bare number is let through as text, so that whoever reads it can ask for its unit.
  if (!value.is_string() && !value.is_number()) return nullptr;
  for (const std::string& choice : setting.choices) {
    if (key_of(choice) == key_of(text(value))) return choice;
  }
  return setting.choices.empty() ? Json(text(value)) : Json();
}

}  // namespace

const std::vector<Setting>& settings() {
  using S = Scope;
  using enum Type;
  static const std::vector<Setting> all{
      {"preset", S::fit, text, 0, 0, {"paper", "script", "production"}},
      {"seed", S::seed, integer, 0, 9e18},
      {"replicates", S::null, integer, 1, 4e9},
      {"model", S::fit, text, 0, 0, {"growth", "production"}},
      {"years", S::null, integer, 32, most_years},
      {"synthesis", S::null, text, 0, 0, {"independent", "mirrored"}},
      {"filter.cv", S::null, range, 0, infinity},
      {"filter.beta", S::null, range, -infinity, infinity},
      {"filter.noise", S::null, number, positive, infinity},
      {"max_attempts", S::null, integer, 1, 1e8},
      {"pool", S::null, text, 0, 0, {"all", "total_biomass"}},
      {"density.bandwidth", S::null, number, 0, 100},
      {"density.decay", S::null, number, 0, 1},
      {"density.beta", S::null, range, -infinity, infinity},
      {"density.sigma", S::null, range, 0, infinity},
      {"density.min_stocks", S::null, integer, 2, 1e6},
      {"density.resample", S::null, flag},
      {"production.floor", S::fit, number, 1e-6, 0.5},
      {"production.mortality", S::fit, range, positive, 1},
      {"production.bandwidth", S::null, number, 0, 100},
      {"production.decay", S::null, number, 0, 1},
      {"fixed.beta", S::null, number, 0, 10},
      {"fixed.sigma", S::null, number, 1e-3, 10},
      {"fixed.mortality", S::null, number, positive, 1},
      {"fixed.length", S::null, integer, 8, most_years},
      {"min_years", S::fit | S::history, integer, 8, most_years},
      {"fit.stocks", S::fit, text, 0, 0, {"all", "exploitation_rate"}},
      {"fit.min_years", S::fit, integer, 8, most_years},
      {"fit.segments", S::fit, integers, 6, most_years},
      {"fit.as_script", S::fit, flag},
      {"periodogram.taper", S::fit, number, 0, 0.5},
      {"periodogram.floor", S::fit, number, positive, 1},
      {"recovery_level", S::fit | S::scoring, number, positive, 100},
      {"threshold", S::scoring | S::history | S::risk, number, positive, 1},
      {"definition", S::scoring, text},
      {"generation_time", S::scoring | S::classify, number, positive, 200},
      {"log_z", S::scoring | S::classify | S::history, number, -10, 0},
      {"lookback.generations", S::scoring | S::classify, number, positive, 10},
      {"lookback.years", S::scoring | S::classify, integer, 1, most_years},
      {"peak.level", S::scoring, number, positive, 1},
      {"peak.coverage", S::scoring, number, positive, 1},
      {"significance", S::scoring | S::history, number, positive, 0.5},
      {"per_stock", S::run, flag},
      {"curves.points", S::run, integer, 2, 201},
      {"curves.minimum", S::run, range, -large, large},
      {"curves.maximum", S::run, range, -large, large},
      {"curves.cv", S::run, range, -large, large},
      {"curves.beta", S::run, range, -large, large},
      {"keep.envelope", S::run, integer, 0, 1e5},
      {"keep.replicates", S::run, flag},
      {"keep.series", S::run, integer, 0, 1e4},
      {"studies", S::calibrate, integer, 1, 1e5},
      {"samples", S::sweep, integer, 1, 1e5},

      {"history.levels", S::history, numbers, positive, 1},
      {"history.decade_years", S::history, integer, 1, 10},
      {"history.decade_stocks", S::history, integer, 1, 1e6},
      {"history.region", S::history, text},
      {"history.subregion", S::history, text},
      {"history.fishing_years", S::history, integer, 1, most_years},
      {"history.spared", S::history, number, positive, 1},
      {"history.window", S::history, integer, 1, 100},
      {"history.lead", S::history, integer, 1, 100},
      {"history.closure_limit", S::history, number, positive, 10},
      {"history.closure_years", S::history, integer, 2, 200},

      {"risk.lag", S::risk, integer, 0, 30},
      {"risk.observation_sd", S::risk, number, 0, 3},
      {"risk.horizon", S::risk, integer, 2, most_years},
      {"risk.max_take", S::risk, number, positive, 1},
      {"risk.ceiling", S::risk, number, 0, 1},
      {"risk.rules", S::risk, rules},

      {"bmsy", S::classify, number, 0, large},
      {"b0", S::classify, number, 0, large},
      {"classify.min_years", S::classify, integer, 2, most_years},
      {"classify.declines", S::classify, integers, 1, 99},
      {"classify.means", S::classify, integers, 1, 99},
      {"classify.maxima", S::classify, integers, 1, 99},
      {"classify.bmsy", S::classify, integer, 1, 100},
      {"classify.b0", S::classify, integer, 1, 100},
      {"classify.catch", S::classify, integer, 1, 99},
      {"classify.catch_run", S::classify, integer, 1, 100},

      {"regimes.min_years", S::regimes, integer, 6, most_years},
      {"regimes.cutoff", S::regimes, integer, 2, 500},
      {"regimes.p", S::regimes, number, 1e-9, 0.99},
      {"regimes.early_start", S::regimes, flag},
      {"regimes.max_rate", S::regimes, number, positive, large},
      {"regimes.capacity", S::regimes, range, positive, large},
      {"regimes.replicates", S::regimes, integer, 0, 1e6},
      {"regimes.floor", S::regimes, number, positive, 1},

      {"shape", S::warming, number, 1e-4, 10},
      {"penalty", S::warming, text, 0, 0, {"equal", "published"}},
      {"covariate", S::warming, text},
      {"groups", S::warming, texts},
      {"warming.shapes", S::warming, numbers, 1e-4, 10},
      {"warming.min_years", S::warming, integer, 5, most_years},
      {"warming.capacity_limit", S::warming, number, 1, 1e3},
      {"warming.penalty_weight", S::warming, number, 0, 1e6},
      {"warming.z", S::warming, number, positive, 10},
      {"warming.nulls", S::warming, integer, 0, 1e5},
      {"warming.against", S::warming, texts},
      {"hindcast.years", S::warming, range, 0, 9999},
      {"hindcast.period", S::warming, integer, 1, 100},
      {"hindcast.draws", S::warming, integer, 2, 1e5},

      {"orcs.percentile", S::orcs, number, 10, 50},
      {"orcs.weighted", S::orcs, flag},
      {"orcs.statistic", S::orcs, text},
      {"orcs.iterations", S::orcs, integer, 1, 1e5},
      {"orcs.learning_rate", S::orcs, number, positive, 1},
      {"orcs.bag", S::orcs, number, 0.1, 1},
      {"orcs.min_leaf", S::orcs, integer, 1, 1e4},
      {"orcs.folds", S::orcs, integer, 2, 100},
      {"orcs.repeats", S::orcs, integer, 0, 100},
      {"resilience", S::catch_msy, text, 0, 0, {"very low", "low", "medium", "high", "unknown"}},
      {"catch_msy.draws", S::catch_msy, integer, 100, 1e8},
      {"catch_msy.noise", S::catch_msy, number, 0, 1},
      {"catch_msy.capacity", S::catch_msy, range, 0.1, 1e4},
      {"catch_msy.r", S::catch_msy, range, 1e-4, 3},
      {"catch_msy.start", S::catch_msy, range, 0.01, 1},
      {"catch_msy.final", S::catch_msy, range, 0, 1},
      {"life.max_age", S::life_history, number, positive, 500},
      {"life.growth", S::life_history, number, positive, 50},
      {"life.max_length", S::life_history, text},
      {"life.estimator_unit", S::life_history, text, 0, 0, {"cm", "mm"}},
      {"life.gsi", S::life_history, number, positive, 1},
      {"life.total_mortality", S::life_history, number, positive, 50},
      {"life.biomass", S::life_history, text},
      {"life.catch_rate", S::life_history, text},
      {"life.effort_per_fisher", S::life_history, number, positive, large},
      {"life.households", S::life_history, number, positive, large},
      {"life.fmsy_ratio", S::life_history, number, positive, 10},
      {"catch_curve.unit", S::life_history, text, 0, 0, {"mm", "cm", "m", "in"}},
      {"catch_curve.class_width", S::life_history, text},
      {"catch_curve.from", S::life_history, text},
      {"catch_curve.per_time", S::life_history, flag},
      {"trend.responses", S::life_history, texts},
  };
  return all;
}

const Setting& find_setting(const std::string& key, const std::string& origin) {
  for (const Setting& setting : settings()) {
    if (setting.key == key) return setting;
  }
  std::vector<std::string> keys;
  for (const Setting& setting : settings()) keys.push_back(setting.key);
  throw input_error("{}: unknown key \"{}\". Did you mean \"{}\"? `shoal settings` lists them all.", origin,
                    key, nearest(key, keys));
}

double setting_number(const Json& value) {
  if (value == "inf") return infinity;
  return value == "-inf" ? -infinity : number(value);
}

Json checked_value(const Setting& setting, const Json& value, const std::string& origin) {
  Json checked;
  switch (setting.type) {
    case Type::flag: checked = value.is_boolean() ? value : Json(); break;
    case Type::integer:
    case Type::number: checked = checked_number(setting, value, setting.type == Type::integer); break;
    case Type::text: checked = checked_text(setting, value); break;
    case Type::rules:
      if (value.is_array() && !value.empty() &&
          std::all_of(value.begin(), value.end(), std::mem_fn(&Json::is_object)))
        checked = value;
      break;
    default: checked = checked_list(setting, value);
  }
  if (!checked.is_null()) return checked;
  throw input_error("{}: {} = {} is not allowed. Give {}.", origin, setting.key,
                    shortened(value.dump(-1, ' ', false, Json::error_handler_t::replace), 60),
                    expectation(setting));
}

}  // namespace shoal
