// Whether surplus production follows biomass or shifts between regimes, after Vert-pre et al. (2013).
// docs/regimes.md has the method. Production is in the unit of the stock's biomass.
#pragma once

#include <algorithm>

#include "shoal/result.hpp"

namespace shoal {

struct RegimeSettings {
  std::uint64_t seed = setting::default_seed;
  int min_years = 20;
  int cutoff = 10;
  double p = 0.1;
  bool early_start = true;
  double max_rate = 5;
  Interval capacity{0.1, 100};
  int replicates = 0;
  double floor = 0.01;
  std::vector<double> status_limits{0.2, 0.5, 1.5};

  void list(SettingList& settings) {
    settings(setting::seed, seed);
    settings({"regimes.min_years", "unbroken years of biomass and catch that a stock needs", {6, most_years}},
             min_years);
    settings({"regimes.cutoff", "years that confirm a shift: the cut-off length of STARS", {2, 500}}, cutoff);
    settings({"regimes.p", "significance level of the test for a shift", {1e-9, 0.99}}, p);
    settings({"regimes.early_start", "false starts testing after the first cut-off length, as Rodionov does"},
             early_start);
    settings({"regimes.max_rate", "cap on the exploitation rate at maximum yield", {above_zero, any_finite}},
             max_rate);
    settings({"regimes.capacity",
              "limits of the carrying capacity, as multiples of the highest biomass",
              {above_zero, any_finite}},
             capacity);
    settings(
        {"regimes.replicates", "simulations of each stock that measure the classifier's mistakes", {0, 1e6}},
        replicates);
    settings({"regimes.floor", "least simulated biomass, as a share of the lowest real one", {above_zero, 1}},
             floor);
    settings({"regimes.status_limits",
              "the B/Bmsy below which a stock is collapsed, overfished and fully exploited",
              {above_zero, any_finite}},
             status_limits);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.covariates.insert(options.covariates.end(), {"bbmsy", "bmsy"});
  }
};

enum class ProductionModel { abundance, regimes, mixed, random };
constexpr auto names_of(ProductionModel /*any*/) {
  return std::array{"abundance", "regimes", "mixed", "random"};
}
inline constexpr std::array production_models{ProductionModel::abundance, ProductionModel::regimes,
                                              ProductionModel::mixed, ProductionModel::random};

template <class Type>
struct ByModel : std::array<Type, production_models.size()> {
  Type& operator[](ProductionModel model) { return this->at(static_cast<std::size_t>(model)); }
  const Type& operator[](ProductionModel model) const { return this->at(static_cast<std::size_t>(model)); }
};

/// One model of one stock. Those with regimes are left out, and NaN, if the stock has no breakpoint.
struct ModelScore {
  double log_likelihood = missing;
  double aicc = missing;
  double weight = 0;
  double sigma = missing;

  // Only for the two models that follow biomass:
  double capacity = missing;
  std::vector<double> max_yields;  ///< in each regime
  std::optional<bool> on_bound;

  void list(Fields& fields, ProductionModel model) {
    const std::string name = name_of(model);
    fields("loglik_" + name, log_likelihood);
    fields("aicc_" + name, aicc);
    fields("weight_" + name, weight);
    fields("sigma_" + name, sigma);
    if (model != ProductionModel::abundance && model != ProductionModel::mixed) return;
    fields("K_" + name, capacity);
    if (fields.is_reading()) max_yields.resize(1);
    fields("m_" + name, model == ProductionModel::mixed ? Field(max_yields) : Field(max_yields.at(0)));
    fields("bound_" + name, on_bound);
  }
};

/// Where a stock's B/Bmsy comes from: its columns, or the K of its abundance model.
enum class StatusSource { none, assessed, fitted };
constexpr auto names_of(StatusSource /*any*/) { return std::array{"none", "assessed", "fitted"}; }

struct StockRegimes {
  std::string stock;
  int first_year = 0;
  int last_year = 0;
  ProductionModel best = ProductionModel::random;
  double margin = missing;       ///< of AICc, to the next best
  std::vector<int> breakpoints;  ///< the first year of each new regime; the next three go with it
  std::vector<bool> provisional;
  std::vector<double> rsi;
  std::vector<double> shift_sizes;  ///< over mean production
  double mean_production = missing;
  std::vector<double> regime_means;
  ByModel<ModelScore> models;
  double mixed_explained = missing;    ///< the share of production's variance, if the mixed model is best
  double mixed_from_shifts = missing;  ///< the share of that which is owed to the shifts, and not to biomass
  double b_over_bmsy = missing;        ///< in the last year
  StatusSource status_source = StatusSource::none;
  double biomass_cv = missing;

  [[nodiscard]] bool best_has_shifts() const {
    return best == ProductionModel::regimes || best == ProductionModel::mixed;
  }
  /// Whether the best model owes its place to shifts that are all too recent to be confirmed.
  [[nodiscard]] bool best_is_provisional() const {
    return best_has_shifts() && std::find(provisional.begin(), provisional.end(), false) == provisional.end();
  }

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, first_year, last_year);
    fields.derived("N", last_year - first_year);
    SHOAL_LIST(fields, best, margin, breakpoints, provisional, rsi, shift_sizes, mean_production,
               regime_means);
    for (const ProductionModel model : production_models) models[model].list(fields, model);
    fields.derived("best_is_provisional", best_is_provisional());
    if (fields.is_reading() && !fields.has("biomass_cv")) return;
    SHOAL_LIST(fields, mixed_explained, mixed_from_shifts, b_over_bmsy, status_source, biomass_cv);
  }
};

struct ModelShare {
  ProductionModel model = ProductionModel::random;
  int stocks = 0;  ///< for which it is best
  double share = 0;
  double mean_weight = 0;
  double corrected_share = missing;  ///< by the simulation test

  SHOAL_FIELDS(model, stocks, share, mean_weight, corrected_share)
};

/// The best models of the stocks in one class of status or of variability.
struct BestModels {
  std::string category;
  double low = missing;  ///< of the stocks' B/Bmsy or CV
  double high = missing;
  std::size_t stocks = 0;
  ByModel<double> shares{};

  void list(Fields& fields) {
    SHOAL_LIST(fields, category, low, high, stocks);
    for (const ProductionModel model : production_models) fields(name_of(model), shares[model]);
  }
};

/// How the simulations of one true model were classified.
struct Reclassification {
  ProductionModel truth = ProductionModel::random;
  ByModel<double> shares{};
  std::int64_t runs = 0;
  double floored = 0;  ///< the share whose biomass had to be lifted to the floor

  void list(Fields& fields) {
    fields("true", truth);
    for (const ProductionModel model : production_models) fields(name_of(model), shares[model]);
    SHOAL_LIST(fields, runs, floored);
  }
};

struct RegimeShift {
  std::string stock;
  int year = 0;
  double size = missing;
  bool provisional = false;

  SHOAL_FIELDS(stock, year, size, provisional)
};

struct FittedProduction {
  std::string stock;
  std::vector<double> production;
  ByModel<std::vector<double>> fitted;
  std::vector<double> biomass;  ///< at the start of each year of production

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, production);
    for (const ProductionModel model : production_models) fields.if_present(name_of(model), fitted[model]);
    fields.if_stored("biomass", biomass);
  }
};

struct RegimesResult : Result {
  RegimeSettings settings;
  std::vector<Reclassification> classification;  ///< empty without replicates
  std::vector<ModelShare> models;
  std::vector<StockRegimes> stocks;
  std::vector<RegimeShift> shifts;  ///< only in stocks whose best model has them
  std::vector<FittedProduction> series;
  double mixed_from_shifts = missing;  ///< the mean over the stocks whose best model is mixed
  std::vector<BestModels> by_status;
  std::vector<BestModels> by_variability;
  double variability_p = missing;  ///< that the CV of biomass does not differ with the best model

  void list(Fields& fields) {
    fields.if_present("classification", classification);
    SHOAL_LIST(fields, models, stocks, shifts, left_out);
    if (fields.is_reading() && !fields.has("by_status")) return;
    SHOAL_LIST(fields, mixed_from_shifts, by_status, by_variability, variability_p);
  }
  void list_figures(Fields& fields) { fields("series", series); }
};

/// `shoal regimes`.
RegimesResult regimes(const Dataset& data, const RegimeSettings& settings = {}, const Context& context = {});

Output output_of(const RegimesResult& result);

}  // namespace shoal
