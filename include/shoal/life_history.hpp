// Yield from life history, and the tests of lengths and catch rates that go with it, after Free et al.
// (2015). docs/data-poor.md has the methods.
#pragma once

#include "shoal/result.hpp"
#include "shoal/table.hpp"

namespace shoal {

enum class EstimatorUnit { cm, mm };
constexpr auto names_of(EstimatorUnit /*any*/) { return std::array{"cm", "mm"}; }

enum class LengthUnit { mm, cm, m, in };
constexpr auto names_of(LengthUnit /*any*/) { return std::array{"mm", "cm", "m", "in"}; }

/// Of all three analyses. A length or a mass is text with its unit, such as "307 mm", so that none is
/// guessed.
struct LifeHistorySettings {
  std::optional<double> max_age;
  std::optional<double> growth;
  std::optional<std::string> max_length;
  std::optional<EstimatorUnit> estimator_unit;
  std::optional<double> gsi;
  std::optional<double> total_mortality;
  std::optional<std::string> biomass;
  std::optional<std::string> catch_rate;
  std::optional<double> effort_per_fisher;
  std::optional<double> households;
  double fmsy_ratio = 0.87;
  std::optional<LengthUnit> length_unit;
  std::optional<std::string> class_width;
  std::optional<std::string> limb_start;
  bool per_time = true;
  std::vector<std::string> responses;
  std::optional<std::string> max_weight;
  std::optional<double> temperature;

  void list(SettingList& settings) {
    constexpr Limits positive{above_zero, any_finite};
    settings({"life.max_age", "greatest age, in years", {above_zero, 500}, "17"}, max_age);
    settings({"life.growth", "von Bertalanffy K, per year", {above_zero, 50}, "0.3206"}, growth);
    settings({"life.max_length", "von Bertalanffy asymptotic length, with its unit", {}, R"("307 mm")"},
             max_length);
    settings({"life.estimator_unit",
              "the unit in which length enters the growth estimator of mortality",
              {},
              R"("cm")"},
             estimator_unit);
    settings({"life.max_weight", "von Bertalanffy asymptotic weight, with its unit", {}, R"("250 g")"},
             max_weight);
    settings({"life.temperature", "mean temperature of the water, in °C", {above_zero, 40}, "6"},
             temperature);
    settings({"life.gsi", "ovary weight over body weight", {above_zero, 1}, "0.168"}, gsi);
    settings({"life.total_mortality", "total mortality Z, per year", {above_zero, 50}, "0.42"},
             total_mortality);
    settings({"life.biomass", "biomass of the stock, with its unit", {}, R"("1214400 kg")"}, biomass);
    settings({"life.catch_rate", "catch from one unit of effort, with its unit", {}, R"("15 kg")"},
             catch_rate);
    settings({"life.effort_per_fisher", "units of effort that one fisher makes in a year", positive, "100"},
             effort_per_fisher);
    settings({"life.households", "households that could fish", positive, "1511"}, households);
    settings({"life.fmsy_ratio", "Fmsy as a multiple of natural mortality", {above_zero, 10}}, fmsy_ratio);
    settings({"catch_curve.unit", "unit of the lengths, if the header does not say", {}, R"("mm")"},
             length_unit);
    settings({"catch_curve.class_width",
              "width of a length class, with its unit, for a table of single fish",
              {},
              R"("5 cm")"},
             class_width);
    settings({"catch_curve.from",
              "start of the descending limb; else the class after the mode",
              {},
              R"("100 mm")"},
             limb_start);
    settings({"catch_curve.per_time", "divide each count by the time spent in its class"}, per_time);
    settings({"trend.responses", R"(columns to test; else "y")"}, responses);
  }
};

/// What follows from one estimate of natural mortality. Rates are per year.
struct YieldEstimate {
  std::string estimator;
  double natural_mortality = missing;
  double fishing_mortality = missing;
  double f_msy = missing;
  double msy_kg = missing;
  double baranov_yield_kg = missing;
  double effort = missing;
  double fishers = missing;
  double share_of_households = missing;
  double effort_per_household = missing;

  void list(Fields& fields) {
    fields("estimator", estimator);
    fields("M", natural_mortality);
    fields("F", fishing_mortality);
    fields("F_msy", f_msy);
    SHOAL_LIST(fields, msy_kg, baranov_yield_kg, effort, fishers, share_of_households, effort_per_household);
  }
};

struct LifeHistoryResult : Result {
  LifeHistorySettings settings;
  std::vector<YieldEstimate> estimates;  ///< one for each estimator that has its inputs

  SHOAL_FIELDS(estimates)
};

/// `shoal data-poor life-history`.
LifeHistoryResult life_history(const LifeHistorySettings& settings, const Context& context = {});

struct LengthClass {
  double lower_mm = 0;
  double upper_mm = 0;
  double count = 0;

  SHOAL_FIELDS(lower_mm, upper_mm, count)
};

struct Lengths {
  std::vector<LengthClass> classes;  ///< from the shortest up
  Source source;
};

/// From a table of single fish, of frequencies, of classes, or of lengths by dates. Of the options that
/// choose, `columns` applies, with the roles length, lower, upper and count.
Lengths read_lengths(const TableSource& table, const LifeHistorySettings& settings,
                     const ReadOptions& options = {});

struct AgedClass {
  LengthClass lengths;
  double age = 0;  ///< relative
  double years_in_class = 0;
  double log_count = 0;
  bool used = false;

  void list(Fields& fields) {
    lengths.list(fields);
    SHOAL_LIST(fields, age, years_in_class, log_count, used);
  }
};

struct CatchCurveResult : Result {
  LifeHistorySettings settings;
  double total_mortality = missing;
  double total_mortality_se = missing;
  double intercept = missing;
  std::size_t classes_used = 0;
  std::vector<AgedClass> classes;

  void list(Fields& fields) {
    fields("Z", total_mortality);
    fields("Z_se", total_mortality_se);
    SHOAL_LIST(fields, intercept, classes_used, classes);
  }
};

/// `shoal data-poor catch-curve`: total mortality from the length-converted catch curve.
CatchCurveResult catch_curve(const Lengths& lengths, const LifeHistorySettings& settings,
                             const Context& context = {});

/// One response of one species. The three lists go together.
struct TrendSample {
  std::string species;
  std::string response;
  std::vector<double> years;
  std::vector<double> values;
  std::vector<std::string> sites;

  /// What a figure needs.
  SHOAL_FIELDS(years, values)
};

struct TrendSamples {
  std::vector<TrendSample> samples;
  Source source;
};

/// From a table of year, site and responses.
TrendSamples read_trend_samples(const TableSource& table, const LifeHistorySettings& settings = {},
                                const ReadOptions& options = {});

struct TrendTest {
  std::string species;
  std::string response;
  std::size_t samples = 0;
  std::size_t sites = 0;
  int first_year = 0;  ///< of the intercept
  double intercept = missing;
  double slope = missing;
  double slope_se = missing;
  double site_sd = missing;
  double residual_sd = missing;
  double log_likelihood = missing;
  double null_log_likelihood = missing;
  double likelihood_ratio = missing;
  double p = missing;

  SHOAL_FIELDS(species, response, samples, sites, first_year, intercept, slope, slope_se, site_sd,
               residual_sd, log_likelihood, null_log_likelihood, likelihood_ratio, p)
};

struct TrendResult : Result {
  LifeHistorySettings settings;
  std::vector<TrendTest> trends;
  std::vector<TrendSample> samples;  ///< behind each

  SHOAL_FIELDS(trends)
  void list_figures(Fields& fields) { fields("samples", samples); }
};

/// `shoal data-poor trend`: a linear trend with a random intercept for each site, by maximum likelihood.
TrendResult trend(const TrendSamples& samples, const LifeHistorySettings& settings = {},
                  const Context& context = {});

Output output_of(const LifeHistoryResult& result);
Output output_of(const CatchCurveResult& result);
Output output_of(const TrendResult& result);

}  // namespace shoal
