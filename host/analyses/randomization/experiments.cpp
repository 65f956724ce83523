#include "host/analyses/randomization/experiments.hpp"

#include "host/analyses/common/definitions.hpp"
#include "host/analyses/fit/variability.hpp"
#include "host/core/limits.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "host/settings/config.hpp"

namespace shoal {
namespace {

using kernels::Experiment;
using kernels::KernelCentre;

/// A drawn φ must be below this: nearer 1 the noise is a random walk, with no stationary variance.
constexpr double phi_limit = 0.98;

/// A setting that only some kinds of noise read.
struct NoiseSetting {
  const char* key;
  bool is_changed;
  bool applies;
  const char* remedy;
};

void check_noise(const NullModel& null) {
  const bool is_spectral = null.noise == Noise::spectral;
  const Interval& beta_limits = null.density.beta;
  const std::array<NoiseSetting, 6> settings{
      {{"synthesis", null.synthesis != Synthesis::independent, is_spectral,
        "Set synthesis = \"independent\""},
       {"filter.noise", std::isfinite(null.filter.noise), is_spectral, "Set filter.noise = inf"},
       {"density.beta", std::isfinite(beta_limits.low) || std::isfinite(beta_limits.high), is_spectral,
        "Set density.beta = [-inf, inf]"},
       {"fixed.beta", null.fixed.beta.has_value(), is_spectral, "Give fixed.phi instead"},
       {"fixed.phi", null.fixed.phi.has_value(), has_phi(null.noise), "Give fixed.beta instead"},
       {"regime_years", null.regime_years != NullModel().regime_years, null.noise == Noise::regime,
        "Drop it"}}};
  Names sentences;
  for (const NoiseSetting& setting : settings) {
    if (!setting.is_changed || setting.applies) continue;
    sentences.push_back(fmt::format("{} = {} does not go with noise = \"{}\". {}, or change the noise.",
                                    setting.key, written(SettingList(null).values()[setting.key]),
                                    name_of(null.noise), setting.remedy));
  }
  if (!sentences.empty()) throw InputError(joined(sentences, " "));
}

kernels::NullSettings null_settings(const NullModel& model) {
  check_null(model);
  return {.seed = model.seed,
          .years = model.years,
          .max_attempts = static_cast<std::uint32_t>(model.max_attempts),
          .noise = model.noise,
          .synthesis = model.synthesis,
          .regime_years = model.regime_years,
          .population = model.fit.model,
          .redraw = model.redraw,
          .colour_limits = has_phi(model.noise) ? Interval{.high = phi_limit} : model.density.beta,
          .sigma_limits = model.density.sigma,
          .mortality_limits = model.fit.production_mortality,
          .production_floor = model.fit.production_floor,
          .filter_on = model.filter.on,
          .cv_filter = model.filter.cv,
          .beta_filter = model.filter.beta,
          .checks_noise = std::isfinite(model.filter.noise),
          .noise_tolerance = model.filter.noise,
          .periodogram = model.fit.periodogram,
          .sketches = model.sketch};
}

double fixed_mortality(const FixedParameters& fixed, double production_floor) {
  const double mortality = required(fixed.mortality, "fixed.mortality");
  if (mortality > production_floor) return mortality;
  throw input_error("fixed.mortality must be above production.floor, which is {}. Raise it.",
                    production_floor);
}

void fix_parameters(Experiment& experiment, const FixedParameters& fixed) {
  kernels::NullSettings& null = experiment.null;
  KernelCentre centre{
      .colour = has_phi(null.noise) ? required(fixed.phi, "fixed.phi") : required(fixed.beta, "fixed.beta"),
      .sigma = required(fixed.sigma, "fixed.sigma")};
  if (has_mortality(null.population)) centre.mortality = fixed_mortality(fixed, null.production_floor);
  experiment.centres = {centre};
  null.colour_limits = null.sigma_limits = null.mortality_limits = {};
}

/// factor × SD × count^-decay, as in the rules of Scott and of Silverman.
double bandwidth(const std::vector<KernelCentre>& centres, double KernelCentre::*axis, double factor,
                 double decay) {
  return factor * standard_deviation(column_of(centres, axis)) *
         std::pow(static_cast<double>(centres.size()), -decay);
}

KernelCentre centre_of(const StockFit& stock, Noise noise) {
  if (has_phi(noise) && !present(stock.phi)) {
    throw input_error(
        "noise = \"{}\" needs each stock's phi, and the fit table has none for {}; tables from shoal 1.0 "
        "lack it. Run {} on the series again, or give the series as {}.",
        name_of(noise), stock.stock, command_line("fit"), option("DATA"));
  }
  return {.colour = has_phi(noise) ? stock.phi : stock.beta,
          .sigma = stock.sigma,
          .mortality = present(stock.mortality) ? stock.mortality : 0};
}

/// The standard error of β or φ. For φ, the variance is (1 - φ²)/n (Bartlett 1946).
double colour_error(const StockFit& stock, Noise noise) {
  if (!has_phi(noise)) return stock.beta_se;
  return std::sqrt(std::max(1 - stock.phi * stock.phi, 0.0) / (stock.fit_years - 1));
}

}  // namespace

void check_null(const NullModel& null) {
  check_production(null.fit);
  check_noise(null);
}

void refuse_pooled_settings(const RunSettings& settings) {
  const Record given = SettingList(settings).values();
  const Record usual = SettingList(RunSettings()).values();
  for (const char* key : {"fixed.beta", "fixed.phi", "fixed.sigma", "fixed.mortality", "fixed.length",
                          "density.resample", "group", "keep.replicates", "keep.series"}) {
    SHOAL_ASSERT(given.contains(key));
    if (given[key] != usual[key])
      throw input_error("{} does not go with {}. Drop one of them.", key, option("--per-stock"));
  }
}

Experiment pooled_model(const FittedData& fits, const NullModel& model) {
  Experiment experiment;
  kernels::NullSettings& null = experiment.null = null_settings(model);
  if (model.fixed.replace_density()) {
    fix_parameters(experiment, model.fixed);
    return experiment;
  }
  std::vector<KernelCentre>& centres = experiment.centres;
  for (const StockFit& stock : fits.fitted()) {
    centres.push_back(centre_of(stock, model.noise));
    centres.back().colour = std::max(centres.back().colour, 0.0);
  }
  if (std::ssize(centres) < model.density.min_stocks) {
    const std::string unfitted = fits.unfitted();
    throw input_error("too few stocks: {} could be fitted, and the density needs {}. {}{}", centres.size(),
                      model.density.min_stocks,
                      centres.empty()
                          ? fmt::format("Add stocks, lower fit.min_years, or set fixed.{} and fixed.sigma.",
                                        has_phi(model.noise) ? "phi" : "beta")
                          : fmt::format("Add stocks, or take one at a time with {} or {}.",
                                        command_line("run", {option("--per-stock")}),
                                        command_line("risk", {option("--stock", placeholder("NAME"))})),
                      unfitted.empty() ? "" : " Not fitted: " + unfitted + ".");
  }
  const double factor = model.density.bandwidth;
  const double decay = model.density.decay;
  null.colour_width = bandwidth(centres, &KernelCentre::colour, factor, decay);
  null.sigma_width = bandwidth(centres, &KernelCentre::sigma, factor, decay);
  null.mortality_width = bandwidth(centres, &KernelCentre::mortality, model.density.mortality_bandwidth,
                                   model.density.mortality_decay);
  null.resample = model.density.resample;
  std::erase_if(centres, [&](const KernelCentre& centre) {
    return !null.colour_limits.contains(centre.colour) || !null.sigma_limits.contains(centre.sigma);
  });
  if (centres.empty())
    throw InputError("no fitted stock lies inside density.beta and density.sigma. Widen them.");
  return experiment;
}

Experiment single_stock_model(const StockFit& stock, const NullModel& model) {
  if (stock.fit_years == 0) throw input_error("{} could not be fitted: {}.", stock.stock, stock.not_fitted);
  Experiment experiment;
  experiment.null = null_settings(model);
  experiment.centres = {centre_of(stock, model.noise)};
  experiment.null.colour_width = colour_error(stock, model.noise);
  experiment.null.sigma_width = stock.sigma / std::sqrt(2.0 * (stock.fit_years - 1));
  if (model.fixed.mortality) {
    experiment.centres[0].mortality = fixed_mortality(model.fixed, model.fit.production_floor);
    experiment.null.mortality_limits = {};
  }
  return experiment;
}

void check_window(int length, const std::string& whose, const NullModel& model) {
  if (length <= model.years) return;
  throw input_error(
      "the window of {} is {} years, longer than the {} that are simulated. Raise the setting, as in {}, or "
      "shorten the series with {}.",
      whose, length, model.years,
      option("--set", "years", std::to_string(std::min(2 * length, limits::year_span))), option("--from"));
}

Experiment pooled_test(const FittedData& fits, const NullModel& model) {
  Experiment experiment = pooled_model(fits, model);
  experiment.null.slots = static_cast<int>(fits.table.rows.size());
  if (model.fixed.length) {
    experiment.pool = {*model.fixed.length};
    check_window(experiment.pool[0], "fixed.length", model);
    return experiment;
  }
  const bool pools_all = model.pool == Pool::all;
  const StockFit* longest = nullptr;
  for (const StockFit& stock : fits.table.rows) {
    if (!pools_all && !stock.total_biomass) continue;
    experiment.pool.push_back(stock.years);
    if (longest == nullptr || stock.years > longest->years) longest = &stock;
  }
  if (longest == nullptr)
    throw input_error("pool = \"total_biomass\", but no stock has total biomass. Use {}.",
                      option("--set", "pool", "all"));
  check_window(longest->years, longest->stock, model);
  return experiment;
}

kernels::Scoring make_scoring(const TestSettings& settings) {
  const ScoringSettings& scoring = settings.scoring;
  return {.collapse = parse_definition(scoring.definition, scoring.definitions, scoring.threshold),
          .recovery_level = settings.null.fit.recovery_level,
          .peak_level = scoring.peak_level};
}

}  // namespace shoal
