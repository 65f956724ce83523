#include "host/analyses/risk/risk.hpp"

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/risk/measures.hpp"
#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

/// A rule of the experiment: a pattern, with values for its open parameters.
struct Candidate {
  const RulePattern* pattern = nullptr;
  std::vector<double> values;

  [[nodiscard]] RuleOutcome describe() const { return pattern->describe(values); }
  [[nodiscard]] bool is_tuned() const { return !values.empty(); }
};

/// Orders the rules of a shortlist. Tuning chooses the most catch within the ceiling, and prefers a rule that
/// is within it by a standard error: the luckiest of many rules at the ceiling is usually over it on fresh
/// draws.
struct TuningRank {
  int shortfall = 0;  ///< 0 with that margin, 1 without it, and 2 over the ceiling
  double excess_risk = 0;
  double negated_catch = 0;

  TuningRank(const TrialMeasures::Worst& worst, double ceiling)
      : shortfall((worst.risk + worst.risk_error > ceiling || worst.mean_catch == 0 ? 1 : 0) +
                  (worst.risk > ceiling ? 1 : 0)),
        excess_risk(std::max(worst.risk - ceiling, 0.0)),
        negated_catch(-worst.mean_catch) {}

  /// Whether the rule takes a catch within the ceiling.
  [[nodiscard]] bool qualifies() const { return excess_risk == 0 && negated_catch < 0; }
  [[nodiscard]] bool is_ahead_of(const TuningRank& other) const {
    return std::tie(shortfall, excess_risk, negated_catch) <
           std::tie(other.shortfall, other.excess_risk, other.negated_catch);
  }
};

/// The keys whose value is at an end of its range, beyond which a rule could go.
Names keys_at_range_end(const Candidate& candidate) {
  constexpr double near_end = 0.01;  // as a share of the range
  const std::vector<RulePattern::Parameter> open = candidate.pattern->open_parameters();
  Names keys;
  for (std::size_t i = 0; i < open.size(); ++i) {
    const auto [low, high] = open[i].range;
    const double share = (candidate.values[i] - low) / (high - low);
    const bool could_be_higher = high < open[i].key->highest * open[i].unfished;
    if ((share < near_end && low > 0) || (share > 1 - near_end && could_be_higher))
      keys.emplace_back(open[i].key->name);
  }
  return keys;
}

/// Task 0 has the usual draws. When tuning, the choice is made on those, and task 1 has the fresh draws.
class RiskJob final : public JobFor<RiskResult> {
 public:
  RiskJob(RiskSetup setup, const Shortlist& shortlist)
      : setup_(std::move(setup)),
        harvest_(setup_.initial.settings.harvest),
        rules_searched_(shortlist.rules_searched) {
    check_shortlist(shortlist, setup_.patterns);
    // Differences are taken from the experiment's first rule, which cannot be one that is yet to be chosen.
    if (!setup_.patterns.front().open_parameters().empty()) candidates_.push_back({&no_fishing_});
    for (std::size_t pattern = 0; pattern < setup_.patterns.size(); ++pattern) {
      for (const std::vector<double>& values : shortlist.candidates[pattern])
        candidates_.push_back({&setup_.patterns[pattern], values});
    }
    for (const Candidate& candidate : candidates_)
      setup_.experiment.harvest.rules.push_back(candidate.pattern->rule(candidate.values));
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    std::vector<TaskSize> sizes(reported_task() + 1,
                                trial_size(setup_.experiment, setup_.initial.settings.null.replicates));
    return sizes;
  }

  [[nodiscard]] Task prepare(std::size_t task, const Team& /*team*/) const override {
    Task prepared{.experiment = setup_.experiment};
    prepared.experiment.null.first_slot = static_cast<int>(task);
    return prepared;
  }

  [[nodiscard]] bool is_worth_repeating(const JobState& stored) const override {
    constexpr double most_cost = 3e7;  // about ten seconds on one core
    if (!stored.contains(0) || stored.at(0).tally.moments.empty()) return false;
    const TrialMeasures measures(trial(), stored.at(0).tally);
    return measures.replicates_with_every_measure() < measures.replicates() &&
           sizes().front().cost * static_cast<double>(measures.replicates()) <= most_cost;
  }

  [[nodiscard]] RiskResult finish(const JobState& state, const Team& team) const override {
    const Tally& tally = state.at(reported_task()).tally;
    const TrialMeasures reported(trial(), tally);
    const TrialMeasures searched(trial(), state.at(0).tally);
    RiskResult result = setup_.initial;
    result.attempts_per_series = attempts_per_series(tally.rejected, result.settings.null.replicates);
    result.rejected = rejected_by_filter(tally.rejected);
    warn_of_older_replicates(reported, result);

    const std::vector<std::size_t> listed = best_of_each_pattern(searched);
    for (std::size_t steepness = 0; steepness < harvest_.steepness.size(); ++steepness) {
      SteepnessOutcome& outcome =
          result.by_steepness.emplace_back(SteepnessOutcome{.steepness = harvest_.steepness[steepness]});
      for (const std::size_t rule : listed) outcome.rules.push_back(outcome_of(rule, steepness, reported));
      mark_trade_off(outcome, harvest_);
    }
    result.rules = result.by_steepness.front().rules;
    result.best_rule = result.by_steepness.front().best_rule;
    result.frontier = worst_case_frontier(reported);
    const std::optional<std::size_t> tuned = best_within_ceiling(listed, searched, true);
    if (tuned) result.tuned = tuned_rule(listed, *tuned, reported, result);
    // A rule without a range, such as the one now in force, may beat all that were searched.
    const std::size_t shown =
        choose_rule(result, tuned ? best_within_ceiling(listed, searched, false) : std::nullopt);
    result.courses = rule_courses(prepare(reported_task(), team).experiment, listed[shown],
                                  result.rules[shown].rule, result, team);
    return result;
  }

 private:
  [[nodiscard]] const kernels::HarvestTrial& trial() const { return setup_.experiment.harvest; }
  [[nodiscard]] std::size_t reported_task() const { return harvest_.tune ? 1 : 0; }

  [[nodiscard]] TuningRank rank_of(std::size_t rule, const TrialMeasures& searched) const {
    return {searched.worst(rule, harvest_.measure), harvest_.ceiling};
  }

  /// The index in the experiment of the rule that stands for each pattern.
  [[nodiscard]] std::vector<std::size_t> best_of_each_pattern(const TrialMeasures& searched) const {
    std::vector<std::size_t> best;
    for (std::size_t rule = 0; rule < candidates_.size(); ++rule) {
      if (candidates_[rule].pattern == &no_fishing_) continue;
      if (best.empty() || candidates_[best.back()].pattern != candidates_[rule].pattern) {
        best.push_back(rule);
      } else if (rank_of(rule, searched).is_ahead_of(rank_of(best.back(), searched))) {
        best.back() = rule;
      }
    }
    return best;
  }

  [[nodiscard]] RuleOutcome outcome_of(std::size_t rule, std::size_t steepness,
                                       const TrialMeasures& measures) const {
    const double unit = setup_.initial.scale ? setup_.initial.scale->unfished_biomass : missing;
    RuleOutcome row = measures.measured(candidates_[rule].describe(), rule, steepness);
    if (present(setup_.present.estimate))
      row.next_quota =
          kernels::reference::quota_for(trial().rules[rule], setup_.present.estimate, setup_.present);
    row.mean_catch_amount = row.mean_catch.mean * unit;
    row.minimum_biomass_amount = row.minimum_biomass.mean * unit;
    row.mean_biomass_amount = row.mean_biomass.mean * unit;
    row.next_quota_amount = row.next_quota * unit;
    return row;
  }

  [[nodiscard]] std::vector<WorstCase> worst_case_frontier(const TrialMeasures& measures) const {
    std::vector<WorstCase> points;
    for (std::size_t rule = 0; rule < candidates_.size(); ++rule) {
      const TrialMeasures::Worst worst = measures.worst(rule, harvest_.measure);
      const RuleOutcome row = candidates_[rule].describe();
      points.push_back(
          {.rule = row.rule, .kind = row.kind, .mean_catch = worst.mean_catch, .risk = worst.risk});
    }
    std::vector<WorstCase> frontier;
    for (const std::size_t point : frontier_of(points)) {
      const bool repeats = !frontier.empty() && frontier.back().risk == points[point].risk;
      if (!repeats) frontier.push_back(points[point]);
    }
    return frontier;
  }

  /// Returns an index into `listed`, or nothing if no rule takes a catch within the ceiling.
  [[nodiscard]] std::optional<std::size_t> best_within_ceiling(const std::vector<std::size_t>& listed,
                                                               const TrialMeasures& searched,
                                                               bool needs_range) const {
    std::optional<std::size_t> place;
    for (std::size_t i = 0; i < listed.size(); ++i) {
      if (needs_range && !candidates_[listed[i]].is_tuned()) continue;
      const TuningRank rank = rank_of(listed[i], searched);
      if (rank.qualifies() && (!place || rank.is_ahead_of(rank_of(listed[*place], searched)))) place = i;
    }
    return place;
  }

  /// `place` is the rule's index in `listed`, and so in each steepness's rules in the result.
  [[nodiscard]] TunedRule tuned_rule(const std::vector<std::size_t>& listed, std::size_t place,
                                     const TrialMeasures& fresh, const RiskResult& result) const {
    const std::size_t rule = listed[place];
    const TrialMeasures::Worst worst = fresh.worst(rule, harvest_.measure);
    const SteepnessOutcome& outcome = result.by_steepness[worst.steepness];
    return {outcome.rules[place], outcome.steepness, worst.risk > harvest_.ceiling + worst.risk_error,
            keys_at_range_end(candidates_[rule]), rules_searched_};
  }

  static void warn_of_older_replicates(const TrialMeasures& measures, RiskResult& result) {
    const std::uint64_t complete = measures.replicates_with_every_measure();
    if (complete == measures.replicates()) return;
    result.warnings.push_back(
        fmt::format("an earlier release simulated {} of the {}, without mean_biomass, longest_closure and "
                    "worst_year_risk, so those {}. A fresh run has them for every series",
                    with_commas(measures.replicates() - complete), counted(measures.replicates(), "series"),
                    complete == 0 ? "are missing" : "come from the rest alone"));
  }

  RiskSetup setup_;
  const HarvestSettings& harvest_;
  std::size_t rules_searched_;
  RulePattern no_fishing_{.parameters = {{.key = &rule_keys.front(), .range = {0, 0}}}};
  std::vector<Candidate> candidates_;  ///< those of one pattern are consecutive
};

}  // namespace

std::unique_ptr<JobFor<RiskResult>> make_risk_job(RiskSetup setup, const Shortlist& shortlist) {
  return std::make_unique<RiskJob>(std::move(setup), shortlist);
}

std::unique_ptr<JobFor<RiskResult>> make_risk_job(const RiskSetup& setup, const Team& team) {
  return make_risk_job(setup, pilot_search(setup, team));
}

RiskResult risk(const TestData& data, const RiskSettings& settings, const Context& context) {
  const Team team(context);
  return run_job(*make_risk_job(set_up_risk(data, settings, team), team), context);
}

RiskResult age_structured_risk(const AgeData& data, const RiskSettings& settings, const Context& context) {
  return run_job(*make_risk_job(set_up_risk(data, settings), Team(context)), context);
}

}  // namespace shoal
