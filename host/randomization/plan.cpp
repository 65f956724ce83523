#include "host/randomization/plan.hpp"

#include "host/config/config.hpp"
#include "host/fit/fit.hpp"

namespace shoal {
namespace {

using kernels::Experiment;
using kernels::Family;
using kernels::KernelCentre;

kernels::NullSettings null_settings(const Config& config) {
  const FitSettings fit(config);
  kernels::NullSettings null;
  null.seed = config.integer("seed");
  null.years = small_integer(config, "years");
  null.max_attempts = small_integer(config, "max_attempts");
  null.synthesis = config.text("synthesis") == "mirrored" ? Synthesis::mirrored : Synthesis::independent;
  null.population = fit.population;
  null.beta_limits = interval(config, "density.beta");
  null.sigma_limits = interval(config, "density.sigma");
  null.mortality_limits = fit.mortality;
  null.production_floor = fit.production_floor;
  null.cv_filter = interval(config, "filter.cv");
  null.beta_filter = interval(config, "filter.beta");
  null.noise_tolerance = config.number("filter.noise");
  null.checks_noise = std::isfinite(null.noise_tolerance);
  null.periodogram = fit.periodogram;
  return null;
}

void fix_parameters(Experiment& experiment, const Config& config) {
  kernels::NullSettings& null = experiment.null;
  const bool produces = null.population == Population::production;
  experiment.centres = {{config.number("fixed.beta"), config.number("fixed.sigma"),
                         produces ? config.number("fixed.mortality") : 0}};
  null.beta_limits = null.sigma_limits = null.mortality_limits = {};
  if (produces && experiment.centres[0].mortality <= null.production_floor) {
    throw input_error("fixed.mortality must be above production.floor, which is {}. Raise it.",
                      null.production_floor);
  }
}

double bandwidth(const std::vector<KernelCentre>& centres, double KernelCentre::*axis, double factor,
                 double decay) {
  std::vector<double> values;
  values.reserve(centres.size());
  for (const KernelCentre& centre : centres) values.push_back(centre.*axis);
  return factor * standard_deviation(values) * std::pow(static_cast<double>(values.size()), -decay);
}

KernelCentre centre_of(const StockFit& stock) {
  return {stock.beta, stock.sigma, present(stock.mortality) ? stock.mortality : 0};
}

int rounded(double value) { return static_cast<int>(std::floor(value + 0.5 + 1e-9)); }

}  // namespace

Experiment pooled_model(const Study& study, const Config& config) {
  Experiment experiment;
  kernels::NullSettings& null = experiment.null = null_settings(config);
  if (config.has("fixed.beta") || config.has("fixed.sigma") || config.has("fixed.mortality")) {
    fix_parameters(experiment, config);
    return experiment;
  }
  std::vector<KernelCentre>& centres = experiment.centres;
  for (const StockFit& stock : study.fitted()) {
    centres.push_back(centre_of(stock));
    centres.back().beta = std::max(stock.beta, 0.0);
  }
  if (std::ssize(centres) < config.integer("density.min_stocks")) {
    const std::string unfitted = study.unfitted();
    throw input_error(
        "too few stocks: {} could be fitted, and the density needs {}. {}{}", centres.size(),
        config.integer("density.min_stocks"),
        centres.empty()
            ? "Add stocks, lower fit.min_years, or set fixed.beta and fixed.sigma."
            : "Add stocks, or take one at a time with `shoal run --per-stock` or `shoal risk --stock NAME`.",
        unfitted.empty() ? "" : " Not fitted: " + unfitted + ".");
  }
  const double factor = config.number("density.bandwidth");
  const double decay = config.number("density.decay");
  null.beta_width = bandwidth(centres, &KernelCentre::beta, factor, decay);
  null.sigma_width = bandwidth(centres, &KernelCentre::sigma, factor, decay);
  null.mortality_width = bandwidth(centres, &KernelCentre::mortality, config.number("production.bandwidth"),
                                   config.number("production.decay"));
  null.resample = config.flag("density.resample");
  std::erase_if(centres, [&](const KernelCentre& centre) {
    return !null.beta_limits.contains(centre.beta) || !null.sigma_limits.contains(centre.sigma);
  });
  if (centres.empty())
    throw InputError("no fitted stock lies inside density.beta and density.sigma. Widen them.");
  return experiment;
}

Experiment own_model(const StockFit& stock, const Config& config) {
  if (stock.fit_years == 0) throw input_error("{} could not be fitted: {}.", stock.stock, stock.not_fitted);
  Experiment experiment;
  experiment.null = null_settings(config);
  experiment.centres = {centre_of(stock)};
  experiment.null.beta_width = stock.beta_se;
  experiment.null.sigma_width = stock.sigma / std::sqrt(2.0 * (stock.fit_years - 1));
  return experiment;
}

void check_window(int length, const std::string& whose, const Config& config) {
  if (length <= config.integer("years")) return;
  throw input_error(
      "the window of {} is {} years, longer than the {} that are simulated. Raise the setting, as in --set "
      "years={}, or shorten the series with --from.",
      whose, length, config.integer("years"), std::min(2 * length, limits::year_span));
}

Experiment pooled_test(const Study& study, const Config& config) {
  Experiment experiment = pooled_model(study, config);
  experiment.null.slots = static_cast<int>(study.table.rows.size());
  if (config.has("fixed.length")) {
    experiment.pool = {small_integer(config, "fixed.length")};
    check_window(experiment.pool[0], "fixed.length", config);
    return experiment;
  }
  const bool pools_all = config.text("pool") == "all";
  const StockFit* longest = nullptr;
  for (const StockFit& stock : study.table.rows) {
    if (!pools_all && !stock.total_biomass) continue;
    experiment.pool.push_back(stock.years);
    if (longest == nullptr || stock.years > longest->years) longest = &stock;
  }
  if (longest == nullptr)
    throw InputError("pool = \"total_biomass\", but no stock has total biomass. Use --set pool=all.");
  check_window(longest->years, longest->stock, config);
  return experiment;
}

kernels::Definition parse_definition(const std::string& name, double generation_time, const Config& config) {
  if (name == "minimum") return {Family::minimum, config.number("threshold")};
  if (name == "logz") return {Family::log_z, config.number("log_z")};
  const std::size_t digits = std::min(name.find_first_of("0123456789"), name.size());
  const std::string family = name.substr(0, digits);
  const bool has_percent = name.size() > digits && name.size() <= digits + 2 &&
                           name.find_first_not_of("0123456789", digits) == std::string::npos;
  const double percent = has_percent ? std::stod(name.substr(digits)) : 0;
  if (percent > 0 && family == "mean") return {Family::mean, percent / 100};
  if (percent > 0 && family == "max") return {Family::maximum, percent / 100};
  if (percent == 0 || (family != "process" && family != "iucn")) {
    throw input_error(
        "definition = \"{}\" is not one that biomass alone can judge. Choose minimum, logz, or process, "
        "iucn, "
        "mean or max with a percentage, such as process70 or max10.",
        name);
  }
  if (!present(generation_time)) {
    throw input_error(
        "definition = \"{}\" needs a generation time. Give it in years, as in --set generation_time=4.",
        name);
  }
  return {family == "process" ? Family::process : Family::iucn, (100 - percent) / 100,
          std::max(1, rounded(generation_time)),
          std::max(small_integer(config, "lookback.years"),
                   rounded(config.number("lookback.generations") * generation_time))};
}

kernels::Scoring make_scoring(const Config& config) {
  return {parse_definition(config.text("definition"), number(value_of(config, "generation_time")), config),
          config.number("recovery_level"), config.number("peak.level")};
}

}  // namespace shoal
