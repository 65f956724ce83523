// Harvest rules run forward on simulated populations: catch against the risk of collapse
// (docs/history-and-risk.md). Biomass and catch are in units of the unfished biomass.
#pragma once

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

  static std::vector<RuleGrid> usual_rules();

  void list(SettingList& settings) {
    settings(setting::threshold, threshold);
    settings({"risk.lag", "years between biomass and the manager's observation of it", {0, 30}}, lag);
    settings({"risk.observation_sd", "of the log of that observation", {0, 3}}, observation_sd);
    settings({"risk.horizon", "the last years, over which rules are judged", {2, most_years}}, horizon);
    settings({"risk.max_take", "of the biomass that is there", {above_zero, 1}}, max_take);
    settings({"risk.ceiling", "highest acceptable chance of falling below `threshold`", {0, 1}}, ceiling);
    settings({"risk.rules", "a list gives one rule for each value; the others are compared with the first"},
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
  bool on_frontier = false;  ///< no other rule beats it on both catch and risk

  void list(Fields& fields) {
    SHOAL_LIST(fields, rule, kind, rate, limit, trigger);
    mean_catch.list(fields, "mean_catch");
    catch_variation.list(fields, "catch_variation");
    share_closed.list(fields, "share_closed");
    minimum_biomass.list(fields, "minimum_biomass");
    collapse_risk.list(fields, "collapse_risk");
    share_below.list(fields, "share_below");
    fields("on_frontier", on_frontier);
  }
};

struct RiskResult : Result {
  RiskSettings settings;
  std::optional<std::string> stock;  ///< if the input had one, whose own fit was then simulated
  std::size_t fitted_stocks = 0;
  double attempts_per_series = missing;
  Rejected rejected;
  std::optional<std::string> best_rule;  ///< the label of the one with most catch under the ceiling
  std::vector<RuleOutcome> rules;

  void list(Fields& fields) {
    fields.derived("replicates", settings.null.replicates);
    SHOAL_LIST(fields, stock, fitted_stocks, attempts_per_series, rejected, best_rule, rules, left_out);
  }
};

/// `shoal risk`.
RiskResult risk(const TestData& data, const RiskSettings& settings = {}, const Context& context = {});

Output output_of(const RiskResult& result);

}  // namespace shoal
