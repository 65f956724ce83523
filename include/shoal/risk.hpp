// Harvest rules run forward on simulated populations: catch against the risk of collapse
// (docs/history-and-risk.md). Biomass and catch are in units of the unfished biomass.
#pragma once

#include "shoal/fan.hpp"
#include "shoal/null_model.hpp"

namespace shoal {

/// A rule for each combination of the values. A parameter that the kind does not have stays empty.
struct RuleGrid {
  RuleKind kind = RuleKind::constant;
  std::vector<double> rate;
  std::vector<double> limit;    ///< for all but constant
  std::vector<double> trigger;  ///< for ramp

  [[nodiscard]] Value to_value() const;
  static RuleGrid from_value(const Value& value);
};

struct HarvestSettings {
  double threshold = setting::default_threshold;
  int lag = 1;
  double observation_sd = 0.2;
  int horizon = 50;
  double max_take = 0.9;
  double ceiling = 0.35;  ///< without fishing the risk is already over 0.2
  std::vector<RuleGrid> rules = usual_rules();
  std::vector<double> steepness{1, 0.7, 0.4};
  std::optional<int> projection;
  double added_ceiling = 0.1;

  static std::vector<RuleGrid> usual_rules();

  void list(SettingList& settings) {
    settings(setting::threshold, threshold);
    settings({"risk.lag", "years between biomass and the manager's observation of it", {0, 30}}, lag);
    settings({"risk.observation_sd", "standard deviation of the log of the manager's observation", {0, 3}},
             observation_sd);
    settings({"risk.horizon", "the last years of a series, over which rules are judged", {2, most_years}},
             horizon);
    settings({"risk.max_take", "largest share of the biomass that a year's catch can take", {above_zero, 1}},
             max_take);
    settings({"risk.ceiling", "highest acceptable chance of falling below `threshold`", {0, 1}}, ceiling);
    settings({"risk.added_ceiling",
              "highest acceptable chance that fishing adds, for when no rule keeps within risk.ceiling",
              {0, 1}},
             added_ceiling);
    settings({"risk.steepness",
              "share of production left at a fifth of the unfished biomass; the rules run under each value",
              {0.2, 1}},
             steepness);
    settings({"risk.projection",
              "years to project one stock from its present biomass, in place of the long run",
              {2, most_years},
              "20"},
             projection);
    settings(
        {"risk.rules",
         "the harvest rules; a list of values gives a rule for each, and all are compared with the first",
         {},
         R"(rules such as { kind = "closure", rate = 0.3, limit = 0.5 })"},
        rules);
  }
};

/// The model must be production, as it is by default here. `shoal risk` also starts from 20,000 replicates.
struct RiskSettings {
  NullModel null{.fit = {.preset = Preset::production, .model = Population::production}};
  HarvestSettings harvest;

  void list(SettingList& settings) {
    null.list(settings);
    harvest.list(settings);
  }
};

/// A mean over the series, and its paired difference from the first rule's, each with its Monte Carlo error.
struct PairedMean {
  double mean = missing;
  double error = missing;
  double difference = missing;
  double difference_error = missing;

  void list(Fields& fields, const std::string& name) {
    fields(name, mean);
    fields(name + "_error", error);
    fields(name + "_difference", difference);
    fields(name + "_difference_error", difference_error);
  }
};

struct RuleOutcome {
  std::string rule;  ///< a label
  RuleKind kind = RuleKind::constant;
  double rate = missing;
  double limit = missing;
  double trigger = missing;
  PairedMean mean_catch;
  PairedMean catch_variation;
  PairedMean share_closed;
  PairedMean minimum_biomass;
  PairedMean collapse_risk;
  PairedMean share_below;
  bool on_frontier = false;            ///< no other rule beats it on both catch and risk
  double mean_catch_amount = missing;  ///< these two are in the stock's own unit, if it has a scale
  double minimum_biomass_amount = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, rule, kind, rate, limit, trigger);
    mean_catch.list(fields, "mean_catch");
    catch_variation.list(fields, "catch_variation");
    share_closed.list(fields, "share_closed");
    minimum_biomass.list(fields, "minimum_biomass");
    collapse_risk.list(fields, "collapse_risk");
    share_below.list(fields, "share_below");
    fields("on_frontier", on_frontier);
    fields.if_present("mean_catch_amount", mean_catch_amount);
    fields.if_present("minimum_biomass_amount", minimum_biomass_amount);
  }
};

/// Every rule under one steepness.
struct SteepnessOutcome {
  double steepness = 1;
  std::optional<std::string> best_rule;
  std::vector<RuleOutcome> rules;

  /// That of a rule with rate 0; NaN if there is none.
  [[nodiscard]] double unfished_risk() const;

  SHOAL_FIELDS(steepness, best_rule, rules)
};

/// What ties the model to one stock's own unit.
struct StockScale {
  BiomassKind biomass_kind = BiomassKind::none;
  std::string unit;  ///< empty if the input does not say
  double unfished_biomass = missing;
  int present_year = 0;  ///< the last with biomass
  double present_biomass = missing;

  SHOAL_FIELDS(biomass_kind, unit, unfished_biomass, present_year, present_biomass)
};

/// One rule through the years that are judged, in the stock's own unit if it has a scale.
struct RuleCourse {
  std::string rule;
  double steepness = 1;
  int first_year = 1;  ///< in a projection, the present calendar year
  Fan biomass;
  Fan catches;

  void list(Fields& fields) {
    SHOAL_LIST(fields, rule, steepness, first_year, biomass);
    fields("catch", catches);
  }
};

struct RiskResult : Result {
  RiskSettings settings;
  std::optional<std::string> stock;  ///< if the input had one, whose own fit was then simulated
  std::size_t fitted_stocks = 0;
  double attempts_per_series = missing;
  Rejected rejected;
  std::optional<std::string> best_rule;  ///< the label of the one with most catch under the ceiling
  std::vector<RuleOutcome> rules;        ///< under the first steepness, as is `best_rule`
  std::vector<SteepnessOutcome> by_steepness;
  /// Of the rules that catch something and are under the ceiling at every steepness, the one whose least
  /// catch is greatest.
  std::optional<std::string> robust_rule;
  /// The same, by the risk that a rule adds to that of a rule with rate 0, if there is such a rule.
  std::optional<std::string> added_risk_rule;
  std::optional<StockScale> scale;  ///< for one stock that came as series
  std::vector<RuleCourse> courses;  ///< of the rule that the conclusion names, at each steepness

  /// In the stock's own unit if it has a scale, and otherwise 1.
  [[nodiscard]] double unfished_biomass() const { return scale ? scale->unfished_biomass : 1; }

  void list(Fields& fields) {
    fields.derived("replicates", settings.null.replicates);
    SHOAL_LIST(fields, stock, fitted_stocks, attempts_per_series, rejected, best_rule, rules, left_out);
    fields.if_stored("by_steepness", by_steepness);
    fields.if_stored("robust_rule", robust_rule);
    fields.if_stored("added_risk_rule", added_risk_rule);
    fields.if_present("scale", scale);
    // Release 1.0 had only a steepness of 1.
    if (fields.is_reading() && by_steepness.empty()) by_steepness = {{1, best_rule, rules}};
  }
  void list_figures(Fields& fields) { fields.if_stored("courses", courses); }
};

/// `shoal risk`.
RiskResult risk(const TestData& data, const RiskSettings& settings = {}, const Context& context = {});

Output output_of(const RiskResult& result);

}  // namespace shoal
