// The catch statistics and scalars of refined ORCS, derived from assessed stocks as in Free et al. (2017),
// and how often they overfish (docs/data-poor.md). An ofl is an overfishing limit.
#pragma once

#include "shoal/mprm_model.hpp"
#include "shoal/orcs.hpp"

namespace shoal {

struct ScalarSettings {
  std::vector<std::string> statistics;
  int min_years = 20;
  int min_stocks = 5;

  void list(SettingList& settings) {
    settings(
        {"scalars.statistics",
         R"(catch statistics of under-, fully and overexploited stocks; "best", or none, chooses by AIC)"},
        statistics);
    settings({"scalars.min_years", "years of catch that a stock needs", {5, most_years}}, min_years);
    settings({"scalars.min_stocks", "stocks that a class needs for scalars of its own", {3, 1e4}},
             min_stocks);
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.covariates.insert(options.covariates.end(),
                              {assessed_column, "ofl", "umsy", "fmsy", "natural_mortality"});
  }
};

/// The regression of the assessed limit on one catch statistic, within one class.
struct RankedStatistic {
  Exploitation status = Exploitation::fully;
  std::string statistic;
  double r_squared = missing;
  double delta_aic = missing;
  double aic_weight = missing;

  SHOAL_FIELDS(status, statistic, r_squared, delta_aic, aic_weight)
};

struct ClassScalars {
  Exploitation status = Exploitation::fully;
  std::size_t stocks = 0;
  bool is_published = false;  ///< if the class has too few stocks, and keeps the source's
  std::string statistic;
  double r_squared = missing;
  std::vector<double> scalars;  ///< at `scalar_percentiles`

  SHOAL_FIELDS(status, stocks, is_published, statistic, r_squared, scalars)
};

/// The limits of one rule against the assessed ones.
struct OverfishingRate {
  std::optional<Exploitation> status;  ///< the assessed class; none for all the stocks
  int percentile = 0;
  bool weighted = false;
  std::size_t stocks = 0;
  double share_overfished = missing;  ///< whose limit is above the assessed one
  double highest_ratio = missing;     ///< of the two
  double r_squared = missing;
  double rmse = missing;

  SHOAL_FIELDS(status, percentile, weighted, stocks, share_overfished, highest_ratio, r_squared, rmse)
};

struct AssessedLimit {
  std::string stock;
  int year = 0;
  Exploitation status = Exploitation::fully;
  std::optional<Exploitation> predicted;
  double ofl = missing;
  double typical_catch = missing;  ///< the statistic of its assessed class

  SHOAL_FIELDS(stock, year, status, predicted, ofl, typical_catch)
};

struct ScalarsResult : Result {
  ScalarSettings settings;
  std::string unit;  ///< of the limits and the statistics
  bool classes_are_predicted = false;
  std::vector<ClassScalars> classes;
  std::vector<OverfishingRate> overfishing;
  std::vector<RankedStatistic> ranking;
  std::vector<AssessedLimit> stocks;

  /// For `OrcsSettings::scalars`.
  [[nodiscard]] CatchScalars catch_scalars() const;

  SHOAL_FIELDS(unit, classes_are_predicted, classes, overfishing, ranking, stocks, left_out)
};

/// `shoal data-poor scalars`. Without `scores`, the rates are those of limits from the assessed class.
ScalarsResult orcs_scalars(const Dataset& data, const OrcsInput& scores = {},
                           const ScalarSettings& settings = {}, const Context& context = {});

Output output_of(const ScalarsResult& result);

}  // namespace shoal
