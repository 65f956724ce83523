// The randomization test of Essington et al. (2015): did the real stocks fall lower than unfished ones would?
// docs/randomization.md has the method, and docs/output.md defines the fields.
#pragma once

#include "shoal/definitions.hpp"
#include "shoal/null_model.hpp"

namespace shoal {

/// How real and simulated series are judged.
struct ScoringSettings {
  double threshold = setting::default_threshold;
  std::string definition = "minimum";
  DefinitionSettings definitions;
  double peak_level = 0.2;
  double peak_coverage = 0.75;
  double significance = setting::default_significance;

  void list(SettingList& settings) {
    settings(setting::threshold, threshold);
    settings({"definition", "of collapse; or process70, iucn80, mean25, max10, with any percentage, or logz"},
             definition);
    definitions.list(settings);
    settings({"peak.level", "the level of the second peak statistic", {above_zero, 1}}, peak_level);
    settings({"peak.coverage", "real years count when this share of the stocks has data", {above_zero, 1}},
             peak_coverage);
    settings(setting::significance, significance);
  }
};

/// All that the test's statistics depend on.
struct TestSettings {
  NullModel null;
  ScoringSettings scoring;

  void list(SettingList& settings) {
    null.list(settings);
    scoring.list(settings);
  }
};

struct CurveGrids {
  int points = 41;
  Interval minimum{0, 1};
  Interval maximum{1, 6};
  Interval cv{0, 2};
  Interval beta{-1, 5};
};

struct KeepSettings {
  int envelope = 20000;
  bool replicates = false;
  int series = 0;
};

struct RunSettings : TestSettings {
  bool per_stock = false;
  CurveGrids curves;
  KeepSettings keep;

  void list(SettingList& settings) {
    constexpr Limits finite{-any_finite, any_finite};
    TestSettings::list(settings);
    settings({"per_stock", "test each stock against its own fit"}, per_stock);
    settings({"curves.points", "of each curve's grid", {2, 201}}, curves.points);
    settings({"curves.minimum", "the ends of each grid", finite}, curves.minimum);
    settings({"curves.maximum", "", finite}, curves.maximum);
    settings({"curves.cv", "", finite}, curves.cv);
    settings({"curves.beta", "", finite}, curves.beta);
    settings({"keep.envelope", "replicates kept for the global envelope and the histograms", {0, 1e5}},
             keep.envelope);
    settings({"keep.replicates", "write every replicate's statistics"}, keep.replicates);
    settings({"keep.series", "simulated series to write", {0, 1e4}}, keep.series);
  }
};

/// The place of each statistic in a test's list of them.
namespace statistic {
enum Index : int {
  median_minimum,
  share_collapsed,
  mean_collapsed_minimum,
  mean_recovery_years,
  peak_share_collapsed,
  peak_share_below,
  median_maximum,
  median_cv,
  median_beta,
  count
};
}  // namespace statistic

enum class Tail { low, high };
constexpr auto names_of(Tail /*any*/) { return std::array{"low", "high"}; }

/// A statistic of the real stocks against its null distribution. Each error is a Monte Carlo standard error.
struct TestedStatistic {
  std::string name;
  double observed = missing;
  double null_mean = missing;
  double null_sd = missing;
  double p = missing;  ///< in the `extreme` tail
  double p_opposite = missing;
  double z = missing;
  Tail extreme = Tail::low;
  std::uint64_t replicates = 0;  ///< in which the statistic exists
  double null_mean_error = missing;
  double null_sd_error = missing;
  double p_error = missing;
  double p_opposite_error = missing;
  std::string not_available;  ///< the reason, if there is no P

  void list(Fields& fields) {
    SHOAL_LIST(fields, observed, null_mean, null_sd, p, p_opposite, z, extreme, replicates, null_mean_error,
               null_sd_error, p_error, p_opposite_error);
    fields.if_present("not_available", not_available);
  }
};

/// The share of stocks at or below one value of a measure.
struct CurvePoint {
  double at = 0;
  double observed = 0;
  double null_mean = 0;
  double null_mean_error = 0;
  double band_low = 0;
  double band_high = 0;
  double envelope_low = 0;
  double envelope_high = 0;

  SHOAL_FIELDS(at, observed, null_mean, null_mean_error, band_low, band_high, envelope_low, envelope_high)
};

struct Curve {
  std::string name;  ///< of the measure: minimum, maximum, cv or beta
  double envelope_p = missing;
  double envelope_p_error = missing;
  std::uint64_t envelope_replicates = 0;
  std::vector<CurvePoint> points;

  SHOAL_FIELDS(envelope_p, envelope_p_error, envelope_replicates, points)
};

/// One stock's minimum against its own null.
struct StockTest {
  std::string stock;
  int years = 0;
  double minimum = missing;
  double p = missing;
  double p_adjusted = missing;  ///< by Benjamini and Hochberg
  double p_opposite = missing;
  double p_error = missing;
  double null_mean = missing;
  double null_sd = missing;
  double null_mean_error = missing;
  double collapsed = missing;  ///< 1 or 0
  double null_collapse_probability = missing;
  double attempts_per_series = missing;
  std::string reason;  ///< why it was not tested

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, years, minimum, p, p_adjusted);
    fields.if_present("reason", reason);
    if (!reason.empty()) return;
    SHOAL_LIST(fields, p_opposite, p_error, null_mean, null_sd, null_mean_error, collapsed,
               null_collapse_probability, attempts_per_series);
  }
};

struct Histogram {
  double start = 0;
  double width = 0;
  std::vector<double> shares;

  SHOAL_FIELDS(start, width, shares)
};

struct DensityCentre {
  double beta = 0;
  double sigma = 0;

  SHOAL_FIELDS(beta, sigma)
};

struct FittedDensity {
  std::vector<DensityCentre> centres;
  double beta_width = 0;
  double sigma_width = 0;

  SHOAL_FIELDS(centres, beta_width, sigma_width)
};

/// Biomass over its mean, as in RealSeries.
struct SimulatedSeries {
  double beta = 0;
  double sigma = 0;
  std::vector<double> biomass;

  SHOAL_FIELDS(beta, sigma, biomass)
};

struct RealSeries {
  std::string stock;
  int first_year = 0;
  std::vector<double> biomass;

  SHOAL_FIELDS(stock, first_year, biomass)
};

struct ExampleSeries {
  std::vector<SimulatedSeries> simulated;
  std::vector<RealSeries> real;

  SHOAL_FIELDS(simulated, real)
};

/// With `per_stock` set, only the list of that name is filled.
struct RunResult : Result {
  RunSettings settings;
  std::size_t stocks = 0;
  std::size_t fitted_stocks = 0;
  std::vector<StockTest> per_stock;

  double attempts_per_series = missing;
  Rejected rejected;
  std::vector<TestedStatistic> statistics;  ///< by statistic::Index
  std::vector<Curve> curves;
  FitTable fits;
  std::vector<std::array<float, statistic::count>> kept_replicates;
  std::vector<SimulatedSeries> kept_series;  ///< each replicate's stocks in turn

  std::vector<Named<std::optional<Histogram>>> histograms;  ///< of each statistic under the null
  FittedDensity density;
  ExampleSeries series;

  void list(Fields& fields) {
    fields.derived("preset", settings.null.fit.preset);
    fields.derived("replicates", settings.null.replicates);
    SHOAL_LIST(fields, stocks, fitted_stocks);
    if (settings.per_stock) return SHOAL_LIST(fields, per_stock, left_out);
    SHOAL_LIST(fields, attempts_per_series, rejected);
    fields("statistics", by_name(statistics));
    fields.derived("minimum_cdf_mean", minimum_cdf_mean());
    fields("curves", by_name(curves));
    fields("left_out", left_out);
  }

  /// What the figures need beyond the summary.
  void list_figures(Fields& fields) {
    if (settings.per_stock) return;
    fields("histograms", by_name(histograms));
    SHOAL_LIST(fields, density, series);
  }

  /// The null means of the first curve.
  [[nodiscard]] std::vector<double> minimum_cdf_mean() const;
};

/// `shoal run`.
RunResult run(const TestData& data, const RunSettings& settings = {}, const Context& context = {});

Output output_of(const RunResult& result);

}  // namespace shoal
