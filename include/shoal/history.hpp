// What happened around the real collapses, after Essington et al. (2015). docs/history.md has the
// method. Biomass is over its mean, and production is in that unit too.
#pragma once

#include "shoal/result.hpp"

namespace shoal {

struct HistorySettings {
  int min_years = setting::default_min_years;
  double threshold = setting::default_threshold;
  double log_z = setting::default_log_z;
  double significance = setting::default_significance;
  std::vector<double> levels{0.15, 0.5};
  int decade_years = 5;
  int decade_stocks = 10;
  std::string region = "REGION";
  std::string subregion = "EW";
  int fishing_years = 25;
  double spared = 0.3;
  int window = 10;
  int lead = 2;
  double closure_limit = 0.5;
  int closure_years = 10;

  /// Whether it is an error if no stock has the column. For a name other than the default it always is.
  bool needs_region = false;
  bool needs_subregion = false;

  void list(SettingList& settings) {
    settings(setting::min_years, min_years);
    settings(setting::threshold, threshold);
    settings(setting::log_z, log_z);
    settings(setting::significance, significance);
    settings(
        {"history.levels", "shares of mean biomass at which collapses are also counted", {above_zero, 1}},
        levels);
    settings({"history.decade_years", "biomass years that put a stock in a decade", {1, 10}}, decade_years);
    settings({"history.decade_stocks", "stocks that a decade needs", {1, 1e6}}, decade_stocks);
    settings({.key = "history.region",
              .meaning = "the column by which collapses are counted",
              .is_required_if_given = true},
             region);
    settings({.key = "history.subregion",
              .meaning = "a column that divides the groups of history.region",
              .is_required_if_given = true},
             subregion);
    settings({"history.fishing_years",
              "years of fishing rate that a stock needs for the anatomy of collapses",
              {1, most_years}},
             fishing_years);
    settings({"history.spared",
              "in that anatomy, a stock did not collapse if its minimum is above this share of its mean",
              {above_zero, 1}},
             spared);
    settings({"history.window", "years drawn on each side of a collapse or a minimum", {1, 100}}, window);
    settings({"history.lead", "years before a collapse or a minimum that are compared", {1, 100}}, lead);
    settings({"history.closure_limit",
              "the replay closes the fishery at or below this share of mean biomass",
              {above_zero, 10}},
             closure_limit);
    settings({"history.closure_years", "years that are replayed", {2, 200}}, closure_years);
  }
  void note_given(const Config& config) {
    needs_region = config.is_given("history.region");
    needs_subregion = config.is_given("history.subregion");
  }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.attributes.insert(options.attributes.end(), {region, subregion});
  }
};

struct GroupCount {
  std::string name;
  int collapsed = 0;
  int stocks = 0;

  SHOAL_ITEMS(collapsed, stocks)
};

/// The deviance test of a difference between groups.
struct GroupTest {
  std::vector<GroupCount> counts;
  double p = missing;
  double p_as_published = missing;  ///< the paper took each group's total for its non-collapses

  void list(Fields& fields) {
    fields("counts", by_name(counts));
    SHOAL_LIST(fields, p, p_as_published);
  }
};

struct CollapseFrequency {
  std::string name;  ///< the level, or "log_z"
  int collapsed = 0;
  std::optional<GroupTest> decade;
  std::optional<GroupTest> region;
  std::optional<GroupTest> subregion;

  SHOAL_FIELDS(collapsed, decade, region, subregion)
};

/// The years before a stock's collapse, or before its minimum if it had none.
struct LeadUp {
  std::string stock;
  bool collapsed = false;
  int year = 0;
  double f = 0;   ///< mean fishing rate
  double sp = 0;  ///< mean surplus production
  double actual = 0;
  double unfished = 0;  ///< the biomass had there been no catch in those years

  SHOAL_FIELDS(stock, collapsed, year, f, sp, actual, unfished)
};

/// Two means, and the P of Welch's test.
struct Contrast {
  double collapsed = missing;
  double spared = missing;
  double p = missing;

  SHOAL_ITEMS(collapsed, spared, p)
};

struct AnatomyCounts {
  std::size_t collapsed = 0;
  std::size_t spared = 0;

  SHOAL_ITEMS(collapsed, spared)
};

struct Anatomy {
  AnatomyCounts n;
  Contrast fishing_rate;
  Contrast production;
  int still_collapse_unfished = 0;
  double mean_ratio_unfished = missing;
  double ratio_of_means_unfished = missing;
  std::vector<LeadUp> stocks;

  SHOAL_FIELDS(n, fishing_rate, production, still_collapse_unfished, mean_ratio_unfished,
               ratio_of_means_unfished, stocks)
};

enum class CourseQuantity { biomass, fishing_rate, production };
constexpr auto names_of(CourseQuantity /*any*/) { return std::array{"b", "f", "sp"}; }

/// One year of the average course of a collapse.
struct Composite {
  bool collapsed = false;
  CourseQuantity quantity = CourseQuantity::biomass;
  int offset = 0;  ///< years from the collapse, or from the minimum
  std::size_t stocks = 0;
  double mean = missing;
  double standard_error = missing;

  SHOAL_FIELDS(collapsed, quantity, offset, stocks, mean, standard_error)
};

struct ReplayedStock {
  std::string stock;
  int start = 0;
  double actual_minimum = 0;
  double rule_minimum = 0;
  double catch_change = 0;  ///< as a share of the stock's whole catch

  SHOAL_FIELDS(stock, start, actual_minimum, rule_minimum, catch_change)
};

struct ReplayCounts {
  int actual = 0;
  int replayed = 0;

  SHOAL_ITEMS(actual, replayed)
};

/// History replayed with the fishery closed at low biomass.
struct Replay {
  std::string name;  ///< "production" keeps each year's production; "growth" scales it with biomass
  double mean_minimum_ratio = missing;
  double ratio_of_mean_minima = missing;
  ReplayCounts collapsed;
  double mean_catch_change = missing;
  std::vector<ReplayedStock> stocks;

  void list(Fields& fields) {
    fields.derived("n", stocks.size());
    SHOAL_LIST(fields, mean_minimum_ratio, ratio_of_mean_minima, collapsed, mean_catch_change, stocks);
  }
};

struct StockCourse {
  std::string stock;
  int first_year = 0;
  std::vector<double> biomass;
  std::vector<double> production;
  std::vector<double> fishing_rate;  ///< no figure needs it

  SHOAL_FIELDS(stock, first_year, biomass, production)
};

struct HistoryResult : Result {
  HistorySettings settings;
  std::size_t stocks = 0;
  std::vector<CollapseFrequency> frequency;
  Anatomy anatomy;
  std::vector<Composite> composites;
  std::vector<Replay> closure;  ///< under production, then under growth
  std::vector<StockCourse> series;

  void list(Fields& fields) {
    fields("stocks", stocks);
    fields("frequency", by_name(frequency));
    SHOAL_LIST(fields, anatomy, composites);
    fields("closure", by_name(closure));
    fields("left_out", left_out);
  }
  void list_figures(Fields& fields) { fields("series", series); }
};

/// `shoal history`.
HistoryResult history(const Dataset& data, const HistorySettings& settings = {}, const Context& context = {});

Output output_of(const HistoryResult& result);

}  // namespace shoal
