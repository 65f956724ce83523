// The randomization test of Essington et al. (2015): did the real stocks fall lower than unfished ones would?
// docs/randomization.md has the method, and docs/fields.md defines the fields.
#pragma once

#include "shoal/definitions.hpp"
#include "shoal/fan.hpp"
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
    settings({"definition",
              "of collapse: minimum (under threshold), logz, or process, iucn, mean or max with a "
              "percentage, as in process70"},
             definition);
    definitions.list(settings);
    settings({"peak.level",
              "share of mean biomass below which the second peak statistic counts stocks",
              {above_zero, 1}},
             peak_level);
    settings({"peak.coverage",
              "the peak statistics use the years in which this share of the stocks has data",
              {above_zero, 1}},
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
    settings({"study_replicates", "replicates in the test of each study of a calibration", {2, 1e6}},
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
    settings({"group", "a column, each of whose groups is also tested alone", {}, "\"region\""}, group);
    calibration.list(settings);
    settings({"curves.points", "points on each curve of the share of stocks at or below a level", {2, 201}},
             curves.points);
    settings({"curves.minimum", "ends of the curve of minimum biomass over the mean", finite},
             curves.minimum);
    settings({"curves.maximum", "ends of the curve of maximum biomass over the mean", finite},
             curves.maximum);
    settings({"curves.cv", "ends of the curve of the CV of biomass", finite}, curves.cv);
    settings({"curves.beta", "ends of the curve of the spectral exponent of biomass", finite}, curves.beta);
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

/// A minimum that is less than this share under the highest biomass before it was not reached by falling.
constexpr double least_fall = 0.1;

/// A real stock that meets the definition of collapse. A year is NaN if a fit table cannot give it.
struct CollapsedStock {
  std::string stock;
  double year = missing;  ///< the first in which it does
  double minimum = missing;
  double minimum_year = missing;
  double fall = missing;  ///< as in StockFit

  SHOAL_FIELDS(stock, year, minimum, minimum_year, fall)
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
  double minimum_year = missing;
  double fall = missing;      ///< as in StockFit
  double null_low = missing;  ///< 95% of the unfished minima lie between these
  double null_high = missing;

  /// Those that a conclusion should rest on: the calibrated ones, if they were asked for.
  [[nodiscard]] double best_p() const { return calibrated ? calibrated->calibrated_p : p; }
  [[nodiscard]] double best_p_adjusted() const { return calibrated ? calibrated_p_adjusted : p_adjusted; }
  /// Puts the most significant first, and a stock without a P last.
  [[nodiscard]] double rank_key() const { return present(best_p()) ? best_p() : infinity; }

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, years, minimum, p, p_adjusted);
    fields.if_present("reason", reason);
    if (reason.empty()) list_test(fields);
    fields.if_stored("minimum_year", minimum_year);
    fields.if_stored("fall", fall);
  }

  void list_test(Fields& fields) {
    SHOAL_LIST(fields, p_opposite, p_error, null_mean, null_sd, null_mean_error, collapsed,
               null_collapse_probability, attempts_per_series);
    sigma.list(fields);
    Calibrated::list_if_any(fields, calibrated);
    if (calibrated) SHOAL_LIST(fields, calibrated_p_adjusted);
    fields.if_stored("null_low", null_low);
    fields.if_stored("null_high", null_high);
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
  std::vector<DensityCentre> accepted;  ///< of the first series that passed the filters

  void list(Fields& fields) {
    SHOAL_LIST(fields, centres, beta_width, sigma_width);
    fields.if_stored("accepted", accepted);
  }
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

/// One stock among its own unfished series. Biomass is over its mean, as in RealSeries.
struct StockAmongNull {
  RealSeries real;  ///< its biomass is empty if the input was a fit table
  Fan fan;
  std::vector<double> example;  ///< the first unfished series
  std::optional<Histogram> minima;

  SHOAL_FIELDS(real, fan, example, minima)
};

/// With `per_stock` set, only the list of that name, `sigma` and `among_null` are filled.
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
  std::vector<CollapsedStock> collapsed;
  std::vector<std::string> without_fall;   ///< the stocks whose minimum no fall precedes; see least_fall
  std::vector<StockAmongNull> among_null;  ///< of the stocks with the lowest P, in that order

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
    fields.if_stored("collapsed", collapsed);
    fields.if_stored("without_fall", without_fall);
    fields("left_out", left_out);
  }

  /// What the figures need beyond the summary.
  void list_figures(Fields& fields) {
    if (settings.per_stock) return fields.if_stored("among_null", among_null);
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
