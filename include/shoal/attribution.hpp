// How much of a stock's fall was caused by fishing: its history is replayed without the catch, from total
// biomass and catch alone. docs/attribution-methods.md has the method. Amounts are in the unit of the
// biomass.
#pragma once

#include "shoal/result.hpp"

namespace shoal {

struct AttributionSettings {
  static constexpr const char* mortality_column = "natural_mortality";
  static constexpr const char* spawner_share_column = "spawner_share";
  static constexpr Limits mortality_limits{0.001, 10};
  static constexpr Limits spawner_share_limits{0.1, 1};

  std::uint64_t seed = setting::default_seed;
  double threshold = setting::default_threshold;
  int draws = 20'000;
  int min_years = 5;
  std::optional<double> mortality;
  std::optional<double> mortality_sd;
  std::optional<double> growth;
  NumberOrRange length{0.45, 0.85};
  NumberOrRange steepness{0.5, 1};
  NumberOrRange earlier_fishing{0, 1};
  std::optional<double> spawner_share;
  std::optional<double> catch_kept;
  std::optional<int> from_year;
  std::optional<std::string> group;

  void list(SettingList& settings) {
    settings(setting::seed, seed);
    settings(setting::threshold, threshold);
    settings({"attribution.draws", "draws of the five parameters, each of which is replayed", {1, 1e6}},
             draws);
    settings(
        {"attribution.min_years", "years of total biomass and catch that a stock needs", {4, most_years}},
        min_years);
    settings({"attribution.mortality",
              "the median of natural mortality M, per year, for stocks with no natural_mortality column",
              mortality_limits, "0.4"},
             mortality);
    settings({"attribution.mortality_sd",
              "the SD of log M, where 0 fixes M; by default 0.25 if M is given and 0.7 if it is not",
              {0, 1.5},
              "0.1"},
             mortality_sd);
    settings({"attribution.growth",
              "von Bertalanffy's K, per year; by default it is drawn, with M/K around 1.5",
              {0.001, 10},
              "0.3"},
             growth);
    settings({"attribution.length", "length at capture, as a share of the asymptotic length", {0.1, 1}},
             length);
    settings({"attribution.steepness",
              "the share of unfished recruitment that is left at a fifth of the unfished biomass",
              {0.2, 1}},
             steepness);
    settings({"attribution.earlier_fishing",
              "the yearly catch before the record, as a multiple of the mean of its first three years",
              {0, 10}},
             earlier_fishing);
    settings({"attribution.spawner_share",
              "the mature share of the unfished biomass, for stocks with no spawner_share column; with it, "
              "recruitment follows the spawners and not total biomass",
              spawner_share_limits, "0.6"},
             spawner_share);
    settings({"attribution.catch_kept",
              "a scenario that keeps this share of each year's catch; 0 if only from_year is given",
              {0, 1},
              "0.5"},
             catch_kept);
    settings({"attribution.from_year",
              "the first year of the scenario; by default it covers all fishing, even before the record",
              {0, 9999},
              "2005"},
             from_year);
    settings({"attribution.group", "a column by which the stocks are pooled and ranked", {}, "\"region\""},
             group);
  }

  [[nodiscard]] bool has_scenario() const { return catch_kept || from_year; }

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.covariates.insert(options.covariates.end(), {mortality_column, spawner_share_column});
    if (group) options.attributes.push_back(*group);
  }
};

/// The median, and the 5% and 95% points, of a quantity over the draws.
struct PriorInterval {
  double lower = missing;
  double median = missing;
  double upper = missing;

  /// Lists them as NAME_lower, NAME and NAME_upper.
  void list_as(Fields& fields, const std::string& name) {
    fields(name + "_lower", lower);
    fields(name, median);
    fields(name + "_upper", upper);
  }
  void list_if_present(Fields& fields, const std::string& name) {
    if (fields.is_reading() ? fields.has(name) : present(median)) list_as(fields, name);
  }
};

/// The share of the draws in which a stock falls under the threshold, with its Monte Carlo 95% interval.
struct CollapseChance {
  double chance = missing;
  double lower = missing;
  double upper = missing;

  void list(Fields& fields) {
    fields("collapse_chance", chance);
    fields("collapse_chance_lower", lower);
    fields("collapse_chance_upper", upper);
  }
};

/// The parameters that are drawn. `growth` stands for the ratio M/K.
enum class ReplayAssumption { mortality, growth, length, steepness, earlier_fishing };
constexpr auto names_of(ReplayAssumption /*any*/) {
  return std::array{"mortality", "growth", "length", "steepness", "earlier_fishing"};
}

struct StockAttribution {
  static constexpr int extrapolation_factor = 100;

  std::string stock;
  int peak_year = 0;             ///< of most biomass, up to the low
  int low_year = 0;              ///< of least biomass
  PriorInterval depletion;       ///< biomass over that without fishing, in the low year
  PriorInterval last_depletion;  ///< that ratio in the last year
  PriorInterval fishing_share;   ///< of the fall in log biomass; NaN if the low is the first year
  CollapseChance without_fishing;
  bool collapsed = false;
  std::optional<int> rank;  ///< by fishing's share, where 1 is the greatest
  std::string group;
  std::optional<int> group_rank;

  int first_year = 0;
  int last_year = 0;
  std::string unit;
  double mean_biomass = missing;
  double peak_biomass = missing;
  double low_biomass = missing;
  PriorInterval low_unfished;  ///< biomass without fishing in the low year
  double mean_depletion = missing;

  double natural_mortality = missing;  ///< NaN if it was not given
  double spawner_share = missing;
  std::optional<ReplayAssumption> main_assumption;  ///< none if no parameter moves the answer
  bool may_understate = false;                      ///< whether the method's known bias may apply
  /// Whether the replay's interval ever passes `extrapolation_factor` times the greatest real biomass.
  bool extrapolates = false;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, peak_year, low_year);
    depletion.list_as(fields, "depletion");
    last_depletion.list_as(fields, "last_depletion");
    fishing_share.list_as(fields, "fishing_share");
    without_fishing.list(fields);
    SHOAL_LIST(fields, collapsed, rank);
    fields.if_present("group", group);
    fields.if_present("group_rank", group_rank);
    SHOAL_LIST(fields, first_year, last_year, unit, mean_biomass, peak_biomass, low_biomass);
    low_unfished.list_as(fields, "low_unfished");
    SHOAL_LIST(fields, mean_depletion, natural_mortality, spawner_share, main_assumption, may_understate,
               extrapolates);
  }
};

struct AttributedYear {
  std::string stock;
  int year = 0;
  double biomass = missing;
  double catches = missing;
  PriorInterval unfished;
  PriorInterval scenario;
  double assessment_fished = missing;  ///< in the assessment's own quantity, which may be spawning biomass
  double assessment_unfished = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, year, biomass);
    fields("catch", catches);
    unfished.list_as(fields, "unfished");
    scenario.list_if_present(fields, "scenario");
    fields.if_present("assessment_fished", assessment_fished);
    fields.if_present("assessment_unfished", assessment_unfished);
  }
};

/// What a smaller catch would have changed.
struct ScenarioOutcome {
  std::string stock;
  int from_year = 0;
  double catch_given_up = missing;  ///< from that year to the start of the last
  PriorInterval low_gain;           ///< biomass gained in the low year
  PriorInterval last_gain;
  CollapseChance collapse;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, from_year, catch_given_up);
    low_gain.list_as(fields, "low_gain");
    last_gain.list_as(fields, "last_gain");
    collapse.list(fields);
  }
};

/// The same measures from the assessment's own series without fishing, at the peak and the low of its own
/// series with fishing.
struct AssessmentAttribution {
  std::string stock;
  BiomassKind kind = BiomassKind::none;
  int first_year = 0;  ///< of the replayed years that have both series
  int peak_year = 0;
  int low_year = 0;
  double low_biomass = missing;
  double low_unfished = missing;
  double depletion = missing;
  int last_year = 0;
  double last_depletion = missing;
  double fishing_share = missing;
  bool collapsed = false;
  bool collapsed_unfished = false;

  SHOAL_FIELDS(stock, kind, first_year, peak_year, low_year, low_biomass, low_unfished, depletion, last_year,
               last_depletion, fishing_share, collapsed, collapsed_unfished)
};

/// A stock's median answers among the fifth of the draws with the lowest values of one parameter, and among
/// the fifth with the highest.
struct AssumptionEffect {
  std::string stock;
  ReplayAssumption assumption = ReplayAssumption::mortality;
  double low_value = missing;  ///< the parameter's median in the lowest fifth
  double high_value = missing;
  double depletion_if_low = missing;
  double depletion_if_high = missing;
  double fishing_share_if_low = missing;
  double fishing_share_if_high = missing;

  /// An assumption is judged by fishing's share, or by the depletion if the stock had no fall.
  [[nodiscard]] bool has_share() const { return present(fishing_share_if_low); }
  [[nodiscard]] double answer_if_low() const { return has_share() ? fishing_share_if_low : depletion_if_low; }
  [[nodiscard]] double answer_if_high() const {
    return has_share() ? fishing_share_if_high : depletion_if_high;
  }

  SHOAL_FIELDS(stock, assumption, low_value, high_value, depletion_if_low, depletion_if_high,
               fishing_share_if_low, fishing_share_if_high)
};

/// Several stocks together. Each draw gives one value of each quantity, from the same draw for every stock.
struct PooledAttribution {
  std::string group;  ///< empty for all the stocks
  std::size_t stocks = 0;
  double median_minimum = missing;  ///< each history's minimum is over that history's own mean
  PriorInterval unfished_median_minimum;
  int collapses = 0;
  PriorInterval unfished_collapses;
  PriorInterval scenario_collapses;
  PriorInterval median_fishing_share;

  void list(Fields& fields) {
    fields.if_present("group", group);
    SHOAL_LIST(fields, stocks, median_minimum);
    unfished_median_minimum.list_as(fields, "unfished_median_minimum");
    fields("collapses", collapses);
    unfished_collapses.list_as(fields, "unfished_collapses");
    scenario_collapses.list_if_present(fields, "scenario_collapses");
    median_fishing_share.list_as(fields, "median_fishing_share");
  }
};

struct AttributionResult : Result {
  AttributionSettings settings;
  std::vector<AssessmentAttribution> assessments;
  std::vector<StockAttribution> stocks;
  std::vector<ScenarioOutcome> scenarios;
  std::optional<PooledAttribution> pooled;  ///< if there are several stocks
  std::vector<PooledAttribution> groups;
  std::vector<AssumptionEffect> assumptions;
  std::vector<AttributedYear> years;

  SHOAL_FIELDS(assessments, stocks, scenarios, pooled, groups, assumptions, years, left_out)
};

/// `shoal attribute`.
AttributionResult attribute(const Dataset& data, const AttributionSettings& settings = {},
                            const Context& context = {});

Output output_of(const AttributionResult& result);

}  // namespace shoal
