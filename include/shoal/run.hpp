// The randomization test of Essington et al. (2015): did the real stocks fall lower than unfished ones would?
// docs/randomization.md has the method, and docs/output.md defines the fields.
#pragma once

#include "shoal/definitions.hpp"
#include "shoal/groups.hpp"
#include "shoal/null_model.hpp"
#include "shoal/statistics.hpp"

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

/// Whether each nominal P gets a calibrated one beside it (docs/calibration.md).
struct CalibrationSettings {
  bool calibrate = false;
  int studies = setting::default_studies;
  int study_replicates = 99;

  void list(SettingList& settings) {
    settings({"calibrate", "in run and sweep, give each P a calibrated one"}, calibrate);
    settings(setting::studies, studies);
    settings({"study_replicates", "replicates in the test of each of those studies", {2, 1e6}},
             study_replicates);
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
  CalibrationSettings calibration;
  std::optional<std::string> group;

  /// Asks the reader for the column that these settings name.
  void add_columns(ReadOptions& options) const {
    if (group) options.attributes.push_back(*group);
  }

  void list(SettingList& settings) {
    constexpr Limits finite{-any_finite, any_finite};
    TestSettings::list(settings);
    settings({"per_stock", "test each stock against its own fit"}, per_stock);
    settings({"group", "a column; also test each of its groups alone", {}, "\"region\""}, group);
    calibration.list(settings);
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
  MeanSigmas sigma;
  std::optional<Calibrated> calibrated;
  double calibrated_p_adjusted = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, years, minimum, p, p_adjusted);
    fields.if_present("reason", reason);
    if (!reason.empty()) return;
    SHOAL_LIST(fields, p_opposite, p_error, null_mean, null_sd, null_mean_error, collapsed,
               null_collapse_probability, attempts_per_series);
    sigma.list(fields);
    Calibrated::list_if_any(fields, calibrated);
    if (calibrated) SHOAL_LIST(fields, calibrated_p_adjusted);
  }
};

struct Histogram {
  double start = 0;
  double width = 0;
  std::vector<double> shares;

  SHOAL_FIELDS(start, width, shares)
};

/// Here and in the next two, `beta` holds φ if the noise has that instead.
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

/// With `per_stock` set, only the list of that name and `sigma` are filled.
struct RunResult : Result {
  RunSettings settings;
  std::size_t stocks = 0;
  std::size_t fitted_stocks = 0;
  MeanSigmas sigma;
  std::vector<StockTest> per_stock;

  double attempts_per_series = missing;
  Rejected rejected;
  std::vector<TestedStatistic> statistics;  ///< by statistic::Index
  std::vector<Curve> curves;
  std::vector<TestedGroup> groups;  ///< with `group` set, as are the next two
  std::vector<LeftOutGroup> groups_left_out;
  GroupDifference group_difference;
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
    sigma.list(fields);
    if (settings.per_stock) return SHOAL_LIST(fields, per_stock, left_out);
    SHOAL_LIST(fields, attempts_per_series, rejected);
    fields("statistics", by_name(statistics));
    fields.derived("minimum_cdf_mean", minimum_cdf_mean());
    fields("curves", by_name(curves));
    if (settings.group) SHOAL_LIST(fields, groups, groups_left_out, group_difference);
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
