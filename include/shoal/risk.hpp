// Management strategy evaluation: harvest control rules run forward on simulated stocks, and judged by their
// catch and their risk of collapse (docs/harvest-rules.md). Biomass and catch are in units of the unfished
// biomass, unless a name ends in `amount`.
#pragma once

#include <set>

#include "shoal/fan.hpp"
#include "shoal/life_table.hpp"
#include "shoal/null_model.hpp"

namespace shoal {

// NOLINTBEGIN(readability-redundant-member-init): with {}, a caller may omit a member under -Wextra
/// A rule for each combination of the values. A parameter that the kind does not have stays empty.
struct RuleGrid {
  RuleKind kind = RuleKind::constant;
  std::vector<double> rate;
  std::vector<double> limit;    ///< for closure, ramp and escapement
  std::vector<double> trigger;  ///< for ramp
  std::vector<double> quota{};  ///< for fixed_catch, in place of `rate`

  // Any kind may have these limits on its quota.
  std::vector<double> max_rate{};
  std::vector<double> max_change{};
  std::vector<double> max_quota{};
  std::vector<double> min_quota{};

  /// By key: a range to search when tuning, in place of that key's values. Both ends are allowed.
  std::map<std::string, Interval> ranges{};
  /// The keys whose values or range are in tonnes, and not in units of the unfished biomass.
  std::set<std::string> in_tonnes{};

  [[nodiscard]] Value to_value() const;
  static RuleGrid from_value(const Value& value);
};

/// The risk to which the ceiling applies. ICES numbers these 2, 1 and 3.
enum class RiskMeasure { ever, mean_year, worst_year };
constexpr auto names_of(RiskMeasure /*any*/) { return std::array{"ever", "mean_year", "worst_year"}; }

/// The values from which a life table is built for a user who has none. Give all or none.
struct LifeHistoryValues {
  std::optional<double> mortality;
  std::optional<double> growth;
  std::optional<double> maturity_age;
  std::optional<double> capture_age;

  [[nodiscard]] bool any() const { return mortality || growth || maturity_age || capture_age; }

  void list(SettingList& settings) {
    settings({"risk.mortality", "natural mortality M per year, to build a life table", {0.02, 3}, "0.4"},
             mortality);
    settings(
        {"risk.growth", "von Bertalanffy growth rate K per year, to build a life table", {0.01, 5}, "0.5"},
        growth);
    settings({"risk.maturity_age", "age at maturity in years, to build a life table", {0, 80}, "2"},
             maturity_age);
    settings({"risk.capture_age", "age at first capture in years, to build a life table", {0, 80}, "1"},
             capture_age);
  }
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
  double observation_phi = 0;
  double observation_bias = 1;
  double inertia = 0;
  double catch_sd = 0;
  RiskMeasure measure = RiskMeasure::ever;
  std::optional<std::string> unfished_biomass{};  ///< such as "1500000 t"
  std::optional<double> depletion{};
  std::optional<std::string> last_quota{};         ///< such as "40000 t", or a share of the unfished biomass
  std::optional<std::string> threshold_biomass{};  ///< such as "400000 t", in place of `threshold`
  bool tune = false;
  int pilot_replicates = 2000;
  LifeHistoryValues life_history{};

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
    settings({"risk.ceiling", "highest acceptable risk of being below `threshold`", {0, 1}}, ceiling);
    settings({"risk.added_ceiling",
              "highest acceptable chance that fishing adds, for when no rule keeps within risk.ceiling",
              {0, 1}},
             added_ceiling);
    settings(
        {"risk.steepness",
         "share of production or recruitment left at a fifth of the unfished level; the rules run under each",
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
    list_errors(settings);
    list_advice(settings);
    life_history.list(settings);
  }

  void list_errors(SettingList& settings) {
    settings({"risk.observation_phi", "autocorrelation of the assessment's error between years", {0, 0.999}},
             observation_phi);
    settings({"risk.observation_bias", "mean ratio of the estimate to the biomass that it is of", {0.1, 10}},
             observation_bias);
    settings(
        {"risk.inertia", "weight that the assessment gives to its last belief about log biomass", {0, 1}},
        inertia);
    settings({"risk.catch_sd", "standard deviation of the log of the catch about the quota", {0, 3}},
             catch_sd);
  }

  void list_advice(SettingList& settings) {
    settings(
        {"risk.measure", "the risk that risk.ceiling limits: in any year, the mean year or the worst year"},
        measure);
    settings({"risk.unfished_biomass",
              "total biomass without fishing, which puts results in tonnes",
              {},
              R"("1500000 t")"},
             unfished_biomass);
    settings({"risk.depletion", "present biomass as a share of the unfished biomass", {1e-6, 10}, "0.4"},
             depletion);
    settings({"risk.last_quota",
              "the quota now in force, from which max_change limits the next",
              {},
              R"("40000 t")"},
             last_quota);
    settings({"risk.threshold",
              "biomass of collapse as a mass, such as Blim, in place of `threshold`",
              {},
              R"("400000 t")"},
             threshold_biomass);
    settings({"risk.tune", "search the ranges in risk.rules for the most catch within risk.ceiling"}, tune);
    settings({"risk.pilot_replicates",
              "series in each round of the pilot search that tuning starts with",
              {16, 1e7}},
             pilot_replicates);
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

  double quota = missing;  ///< this and the next four are NaN in a rule that lacks the key
  double max_rate = missing;
  double max_change = missing;
  double max_quota = missing;
  double min_quota = missing;
  PairedMean mean_biomass{};
  PairedMean longest_closure{};  ///< in years
  double worst_year_risk = missing;
  double worst_year_risk_error = missing;
  double next_quota = missing;  ///< what the rule sets at the present biomass, if that is known
  double mean_biomass_amount = missing;
  double next_quota_amount = missing;

  /// These give the risk by one definition, and its Monte Carlo standard error.
  [[nodiscard]] double risk(RiskMeasure measure) const;
  [[nodiscard]] double risk_error(RiskMeasure measure) const;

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
    // Releases 1.0 and 1.1 stored none of the rest.
    if (fields.is_reading() && !fields.has("mean_biomass")) return;
    SHOAL_LIST(fields, quota, max_rate, max_change, max_quota, min_quota);
    mean_biomass.list(fields, "mean_biomass");
    longest_closure.list(fields, "longest_closure");
    SHOAL_LIST(fields, worst_year_risk, worst_year_risk_error, next_quota);
    fields.if_present("mean_biomass_amount", mean_biomass_amount);
    fields.if_present("next_quota_amount", next_quota_amount);
  }
};

/// The rule that tuning chose, with its measures on fresh draws under the steepness with the highest risk.
struct TunedRule : RuleOutcome {
  double steepness = 1;
  bool exceeds_ceiling = false;           ///< by more than the risk's standard error
  std::vector<std::string> at_range_end;  ///< the keys whose best value may lie outside their range
  std::size_t rules_searched = 0;

  void list(Fields& fields) {
    RuleOutcome::list(fields);
    SHOAL_LIST(fields, steepness, exceeds_ceiling, at_range_end, rules_searched);
  }
};

/// A rule in the worst case: its least mean catch and its highest risk over the steepnesses.
struct WorstCase {
  std::string rule;
  RuleKind kind = RuleKind::constant;
  double mean_catch = missing;
  double risk = missing;  ///< by `risk.measure`

  SHOAL_FIELDS(rule, kind, mean_catch, risk)
};

/// The variability of log recruitment that the age-structured model was given.
struct RecruitmentVariability {
  double sigma = missing;
  double beta = missing;  ///< the noise has either this or `phi`
  double phi = missing;
  int fitted_years = 0;  ///< 0 if the settings gave both values

  SHOAL_FIELDS(sigma, beta, phi, fitted_years)
};

/// Every rule under one steepness.
struct SteepnessOutcome {
  double steepness = 1;
  std::optional<std::string> best_rule;
  std::vector<RuleOutcome> rules;

  /// That of a rule with rate 0; NaN if there is none.
  [[nodiscard]] double unfished_risk(RiskMeasure measure = RiskMeasure::ever) const;

  SHOAL_FIELDS(steepness, best_rule, rules)
};

/// What ties the model to one stock's own unit.
struct StockScale {
  BiomassKind biomass_kind = BiomassKind::none;
  std::string unit;  ///< empty if the input does not say
  double unfished_biomass = missing;
  int present_year = 0;  ///< the last with biomass; 0 without a series
  double present_biomass = missing;

  SHOAL_FIELDS(biomass_kind, unit, unfished_biomass, present_year, present_biomass)
};

/// One simulated series under a rule.
struct SingleFuture {
  std::vector<double> biomass;
  std::vector<double> catches;

  void list(Fields& fields) {
    fields("biomass", biomass);
    fields("catch", catches);
  }
};

/// One rule through the years that are judged, in the stock's own unit if it has a scale.
struct RuleCourse {
  std::string rule;
  double steepness = 1;
  int first_year = 1;  ///< in a projection, the present calendar year, or 0 if that is not known
  Fan biomass;
  Fan catches;
  std::vector<SingleFuture> futures{};  ///< the first few of those series

  void list(Fields& fields) {
    SHOAL_LIST(fields, rule, steepness, first_year, biomass);
    fields("catch", catches);
    fields.if_stored("futures", futures);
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
  std::optional<StockScale> scale;  ///< for one stock that came as series, or with a tonnage
  std::vector<RuleCourse> courses;  ///< of the rule that the conclusion names, at each steepness

  /// `robust_rule`, or after tuning the better of `tuned` and any rule that had no range.
  std::optional<std::string> recommended_rule{};
  /// The share of the largest catch on the frontier that the recommended rule goes without, or
  /// `added_risk_rule` if none is recommended.
  double catch_given_up = missing;
  std::vector<WorstCase> frontier{};  ///< the rules that no other beats in the worst case, by rising risk
  std::optional<TunedRule> tuned{};
  double depletion = missing;              ///< the present biomass over the unfished, if that is known
  std::vector<LifeTableRow> life_table{};  ///< this and the next are only for an age-structured stock
  std::optional<RecruitmentVariability> recruitment{};

  double threshold_share = missing;  ///< `risk.threshold` over the unfished biomass, if it was given

  /// The threshold of collapse, as a share of the unfished biomass.
  [[nodiscard]] double threshold() const {
    return present(threshold_share) ? threshold_share : settings.harvest.threshold;
  }

  /// In the stock's own unit if it has a scale, and otherwise 1.
  [[nodiscard]] double unfished_biomass() const { return scale ? scale->unfished_biomass : 1; }

  void list(Fields& fields) {
    fields.derived("replicates", settings.null.replicates);
    SHOAL_LIST(fields, stock, fitted_stocks, attempts_per_series, rejected, best_rule, rules, left_out);
    fields.if_stored("by_steepness", by_steepness);
    fields.if_stored("robust_rule", robust_rule);
    fields.if_stored("added_risk_rule", added_risk_rule);
    fields.if_present("scale", scale);
    fields.if_stored("recommended_rule", recommended_rule);
    fields.if_stored("catch_given_up", catch_given_up);
    fields.if_stored("frontier", frontier);
    if (fields.is_reading() ? fields.has("tuned") : settings.harvest.tune) fields("tuned", tuned);
    fields.if_present("depletion", depletion);
    fields.if_present("threshold_share", threshold_share);
    fields.if_present("life_table", life_table);
    fields.if_present("recruitment", recruitment);
    // Release 1.0 had only a steepness of 1.
    if (fields.is_reading() && by_steepness.empty()) by_steepness = {{1, best_rule, rules}};
  }
  void list_figures(Fields& fields) { fields.if_stored("courses", courses); }
};
// NOLINTEND(readability-redundant-member-init)

/// `shoal risk`. With life-history settings the stock is age-structured, and `data` must be empty or the
/// embedded table.
RiskResult risk(const TestData& data, const RiskSettings& settings = {}, const Context& context = {});

/// `shoal risk --life-table`.
RiskResult age_structured_risk(const AgeData& data, const RiskSettings& settings,
                               const Context& context = {});

Output output_of(const RiskResult& result);

}  // namespace shoal
