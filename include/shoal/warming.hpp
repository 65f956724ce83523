// How a covariate, usually sea temperature, changes productivity, after Free (2018). docs/warming.md has the
// method. An effect θ is the change in log production for a unit of the covariate.
#pragma once

#include "shoal/result.hpp"

namespace shoal {

enum class Penalty { equal, published };
constexpr auto names_of(Penalty /*any*/) { return std::array{"equal", "published"}; }

enum class NullNoise { ar1, arima };
constexpr auto names_of(NullNoise /*any*/) { return std::array{"ar1", "arima"}; }

struct HindcastSettings {
  Interval years{1930, 2010};
  int period = 10;
  int draws = 10000;
};

struct WarmingSettings {
  std::uint64_t seed = setting::default_seed;
  double shape = 0.2;
  Penalty penalty = Penalty::equal;
  std::string covariate = "sst";
  std::vector<std::string> groups;
  std::vector<double> shapes{1, 0.55, 0.2, 0.01};
  int min_years = 10;
  double capacity_limit = 4.999;
  double penalty_weight = 0.01;
  double z = 1.96;
  int nulls = 0;
  std::vector<std::string> against;
  HindcastSettings hindcast;
  bool unpooled = false;
  NullNoise null_noise = NullNoise::ar1;
  std::vector<double> quantiles{0.025, 0.5, 0.975};
  std::optional<std::string> within;
  int within_stocks = 5;

  void list(SettingList& settings) {
    settings(setting::seed, seed);
    settings({"shape", "shape of the Pella-Tomlinson production curve; 1 is Schaefer's", {1e-4, 10}}, shape);
    settings({"penalty", "how the penalty on K is weighted between stocks"}, penalty);
    settings({"covariate", "the column of temperatures, or of another covariate"}, covariate);
    settings({"groups", "columns to nest by; the first is the model reported"}, groups);
    settings({"warming.shapes", "shapes of the production curve to compare by AIC", {1e-4, 10}}, shapes);
    settings(
        {"warming.min_years", "years with production and the covariate that a stock needs", {5, most_years}},
        min_years);
    settings(
        {"warming.capacity_limit", "K above this multiple of the highest biomass is penalised", {1, 1e3}},
        capacity_limit);
    settings(
        {"warming.penalty_weight", "weight of the squared excess of K over warming.capacity_limit", {0, 1e6}},
        penalty_weight);
    settings({"warming.z", "standard errors from zero that make an effect significant", {above_zero, 10}}, z);
    settings({"warming.nulls", "draws of each null temperature model", {0, 1e5}}, nulls);
    settings({"warming.against", "per-stock columns to plot the effects against"}, against);
    settings({"warming.unpooled", "fit each stock alone, with no distribution of the effects"}, unpooled);
    settings({"warming.null_noise", "model of the noise in the null temperatures"}, null_noise);
    settings({"warming.quantiles",
              "of the effects, to regress on each column of numbers in warming.against",
              {0.001, 0.999}},
             quantiles);
    settings({"warming.within",
              "column within whose groups the effects are set against the mean covariate",
              {},
              R"("species")"},
             within);
    settings({"warming.within_stocks", "stocks that such a group needs", {3, 1e4}}, within_stocks);
    settings({"hindcast.years", "first and last year of the hindcast", {0, 9999}}, hindcast.years);
    settings({"hindcast.period", "years averaged at each end of the hindcast", {1, 100}}, hindcast.period);
    settings({"hindcast.draws", "draws of the effects behind the hindcast's intervals", {2, 1e5}},
             hindcast.draws);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.attributes.insert(options.attributes.end(), groups.begin(), groups.end());
    options.attributes.insert(options.attributes.end(), against.begin(), against.end());
    if (within) options.attributes.push_back(*within);
    options.covariates.push_back(covariate);
  }
};

/// A row of the comparison by AIC.
struct ComparedModel {
  bool covariate = false;
  double shape = 0;
  std::string grouping;
  int parameters = 0;
  double negative_log_likelihood = missing;
  double aic = missing;
  double delta_aic = missing;
  std::string status;  ///< "converged", or what went wrong

  SHOAL_FIELDS(covariate, shape, grouping, parameters, negative_log_likelihood, aic, delta_aic, status)
};

struct WarmingEffect {
  double theta = 0;
  double theta_se = 0;
  int significant = 0;  ///< +1, -1 or 0

  SHOAL_FIELDS(theta, theta_se, significant)
};

struct StockEffect {
  std::string stock;
  std::optional<std::string> group;
  std::size_t years = 0;
  WarmingEffect effect;
  double r = 0;
  double capacity = 0;  ///< K, over `highest_biomass`, as is `sigma`
  double sigma = 0;
  double highest_biomass = 0;
  double covariate_mean = 0;
  double msy = 0;  ///< at that mean, in the unit of the biomass

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, group, years);
    effect.list(fields);
    fields("r", r);
    fields("K", capacity);
    SHOAL_LIST(fields, sigma, highest_biomass, covariate_mean, msy);
  }
};

struct GroupEffect {
  std::string group;
  int stocks = 0;
  WarmingEffect effect;

  void list(Fields& fields) {
    SHOAL_LIST(fields, group, stocks);
    effect.list(fields);
  }
};

/// A made-up covariate: the real trend with AR(1) noise, that noise alone, or the real values shuffled.
enum class NullCovariate { trend_and_noise, noise, shuffled };
constexpr auto names_of(NullCovariate /*any*/) { return std::array{"trend_and_noise", "noise", "shuffled"}; }

enum class FitStatus { converged, boundary, failed };
constexpr auto names_of(FitStatus /*any*/) { return std::array{"converged", "boundary", "failed"}; }

struct NullDraw {
  NullCovariate null = NullCovariate::noise;
  std::uint32_t draw = 0;
  FitStatus status = FitStatus::failed;
  int positive = 0;
  int negative = 0;
  int significant = 0;
  double likelihood_gain = missing;  ///< over the fit with no covariate

  void list(Fields& fields) {
    SHOAL_LIST(fields, null, draw, status);
    if (status != FitStatus::failed) SHOAL_LIST(fields, positive, negative, significant, likelihood_gain);
  }
};

/// The count of significant stocks against its distribution under one null.
struct NullTest {
  NullCovariate null = NullCovariate::noise;
  std::size_t draws = 0;  ///< that did not fail
  std::size_t on_boundary = 0;
  std::size_t failed = 0;
  int observed = 0;
  double null_mean = missing;
  double null_median = missing;
  double null_q95 = missing;
  double p = missing;
  double p_error = missing;
  double likelihood_p = missing;

  SHOAL_FIELDS(null, draws, on_boundary, failed, observed, null_mean, null_median, null_q95, p, p_error,
               likelihood_p)
};

/// A stock's covariate about its linear trend. After d differences it is ARMA(p, q), with R's signs.
struct ArimaNoise {
  std::string stock;
  int differences = 0;
  std::vector<double> ar;
  std::vector<double> ma;
  double innovation_sd = 0;
  double log_likelihood = missing;
  double aicc = missing;

  SHOAL_FIELDS(stock, differences, ar, ma, innovation_sd, log_likelihood, aicc)
};

/// One quantile of the effects, as a line in a trait of the stocks.
struct TraitQuantile {
  std::string trait;
  double quantile = 0;
  std::size_t stocks = 0;
  double intercept = missing;
  double slope = missing;

  SHOAL_FIELDS(trait, quantile, stocks, intercept, slope)
};

/// The Theil-Sen line of the effects on a trait, among the stocks of one species or other group.
struct WithinSlope {
  std::string trait;
  std::string group;
  double intercept = missing;
  double slope = missing;
  double p = missing;          ///< of Kendall's test, which takes the effects to be independent
  std::vector<double> values;  ///< of the trait, by stock, as are the effects
  std::vector<double> thetas;

  void list(Fields& fields) {
    SHOAL_LIST(fields, trait, group);
    fields.derived("stocks", values.size());
    SHOAL_LIST(fields, intercept, slope, p, values, thetas);
  }
};

/// In total maximum sustainable yield, from the first period to the last.
struct YieldChange {
  double mean_early = missing;
  double mean_late = missing;
  double pct_of_early = missing;
  double pct_of_late = missing;
  double theil_sen_per_decade = missing;

  SHOAL_FIELDS(mean_early, mean_late, pct_of_early, pct_of_late, theil_sen_per_decade)
};

/// The change in the median of the draws, and the spread of their own changes.
struct DrawnYieldChange : YieldChange {
  double pct_of_early_low = missing;
  double pct_of_early_high = missing;
  double share_declining = missing;

  void list(Fields& fields) {
    YieldChange::list(fields);
    SHOAL_LIST(fields, pct_of_early_low, pct_of_early_high, share_declining);
  }
};

struct HindcastTotal {
  std::optional<std::string> group;  ///< none for all the stocks
  std::size_t stocks = 0;
  double msy_at_mean = 0;
  double share_outside_fitted = 0;
  YieldChange plug_in;
  DrawnYieldChange independent;
  DrawnYieldChange joint;

  void list(Fields& fields) {
    fields.if_present("group", group);
    SHOAL_LIST(fields, stocks, msy_at_mean, share_outside_fitted, plug_in, independent, joint);
  }
};

/// Total yield, with the 2.5, 50 and 97.5% points of the independent and of the joint draws.
struct HindcastYear {
  std::optional<std::string> group;
  int year = 0;
  double plug_in = 0;
  double low = 0;
  double median = 0;
  double high = 0;
  double joint_low = 0;
  double joint_median = 0;
  double joint_high = 0;
  double share_outside_fitted = 0;

  SHOAL_FIELDS(group, year, plug_in, low, median, high, joint_low, joint_median, joint_high,
               share_outside_fitted)
};

/// The change by the independent draws, had the hindcast begun in another year.
struct HindcastWindow {
  int first_year = 0;
  DrawnYieldChange change;
  double share_outside_fitted = 0;  ///< in the first period

  void list(Fields& fields) {
    fields("first_year", first_year);
    change.list(fields);
    fields("share_outside_fitted", share_outside_fitted);
  }
};

struct Hindcast {
  HindcastTotal total;
  std::vector<HindcastYear> years;
  std::vector<HindcastTotal> groups;
  std::vector<HindcastYear> group_years;  ///< only hindcast.csv has these
  /// Each `group` of these two is "positive", "negative" or "not significant".
  std::vector<HindcastTotal> signs;
  std::vector<HindcastYear> sign_years;
  std::vector<HindcastWindow> windows;

  void list(Fields& fields) {
    total.list(fields);
    SHOAL_LIST(fields, years, groups);
    fields.if_stored("signs", signs);
    fields.if_stored("sign_years", sign_years);
    fields.if_stored("windows", windows);
  }
};

struct WarmingResult : Result {
  WarmingSettings settings;
  std::optional<std::string> grouping;
  double negative_log_likelihood = missing;
  double aic = missing;
  int parameters = 0;
  double penalty = 0;
  double mu = missing;  ///< the mean effect
  double mu_se = missing;
  double sd_stock = missing;
  double sd_group = missing;
  int positive = 0;  ///< stocks with a significant effect of that sign
  int negative = 0;
  std::vector<ComparedModel> models;
  std::vector<StockEffect> stocks;
  std::vector<GroupEffect> groups;
  std::vector<NullTest> nulls;
  std::optional<Hindcast> hindcast;

  std::vector<Named<Value::List>> against;  ///< each stock's value of a column: numbers if all are, else text
  std::vector<Named<std::vector<double>>> null_effects;  ///< of each null's first draw
  std::vector<NullDraw> null_draws;

  bool pooled = true;
  std::vector<ArimaNoise> null_noise;
  std::vector<TraitQuantile> trait_quantiles;
  std::vector<WithinSlope> within_slopes;

  void list(Fields& fields) {
    SHOAL_LIST(fields, grouping, negative_log_likelihood, aic, parameters, penalty, mu, mu_se, sd_stock,
               sd_group, positive, negative, models, stocks, groups);
    fields.if_stored("pooled", pooled);
    fields.if_present("trait_quantiles", trait_quantiles);
    fields.if_present("within_slopes", within_slopes);
    fields.if_present("nulls", nulls);
    fields.if_present("null_noise", null_noise);
    fields.if_present("hindcast", hindcast);
    fields("left_out", left_out);
  }
  void list_figures(Fields& fields) {
    fields("against", by_name(against));
    if (nulls.empty()) return;
    fields("null_effects", by_name(null_effects));
    fields("null_draws", null_draws);
  }
};

/// `shoal warming`.
WarmingResult warming(const Dataset& data, const WarmingSettings& settings = {}, const Context& context = {});

/// With a hindcast: `climate` holds each stock's covariate over the hindcast's years.
WarmingResult warming_with_hindcast(const Dataset& data, const Dataset& climate,
                                    const WarmingSettings& settings = {}, const Context& context = {});

Output output_of(const WarmingResult& result);

}  // namespace shoal
