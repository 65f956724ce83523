#include "host/analyses/risk/risk.hpp"

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

using kernels::Yield;

/// In the order of Yield.
constexpr std::array<PairedMean RuleOutcome::*, Yield::count> yield_members{
    &RuleOutcome::mean_catch,      &RuleOutcome::catch_variation, &RuleOutcome::share_closed,
    &RuleOutcome::minimum_biomass, &RuleOutcome::collapse_risk,   &RuleOutcome::share_below};

/// For each row, the moments of its value and of its difference from the first rule's on the same series.
void tally_yields(const kernels::Outcome& outcome, std::uint64_t /*first*/, Tally& tally) {
  const int rows = static_cast<int>(outcome.values.size() / outcome.replicates);
  for (int row = 0; row < rows; ++row) {
    const std::span<const float> values = outcome.row(row);
    const std::span<const float> baseline = outcome.row(row % Yield::count);
    Moments own;
    Moments difference;
    for (std::size_t i = 0; i < values.size(); ++i) {
      own.add(values[i]);
      difference.add(static_cast<double>(values[i]) - baseline[i]);
    }
    tally.moments.insert(tally.moments.end(), {own, difference});
  }
}

PairedMean paired_mean(const Tally& tally, std::size_t row) {
  const Moments& own = tally.moments.at(2 * row);
  const Moments& difference = tally.moments.at(2 * row + 1);
  return {.mean = own.mean(),
          .error = own.error(),
          .difference = difference.mean(),
          .difference_error = difference.error()};
}

bool beats(const RuleOutcome& rule, const RuleOutcome& other) {
  const double more_catch = rule.mean_catch.mean - other.mean_catch.mean;
  const double less_risk = other.collapse_risk.mean - rule.collapse_risk.mean;
  return more_catch >= 0 && less_risk >= 0 && (more_catch > 0 || less_risk > 0);
}

void mark_trade_off(RiskResult& result) {
  double most_catch = -infinity;
  for (RuleOutcome& rule : result.rules) {
    rule.on_frontier = std::none_of(result.rules.begin(), result.rules.end(),
                                    [&](const RuleOutcome& other) { return beats(other, rule); });
    if (rule.collapse_risk.mean > result.settings.harvest.ceiling || rule.mean_catch.mean <= most_catch)
      continue;
    most_catch = rule.mean_catch.mean;
    result.best_rule = rule.rule;
  }
}

class RiskJob final : public JobFor<RiskResult> {
 public:
  RiskJob(const Study& study, RiskResult blank) : blank_(std::move(blank)) {
    const NullModel& null = blank_.settings.null;
    const HarvestSettings& harvest = blank_.settings.harvest;
    const bool is_fixed = null.fixed.beta || null.fixed.phi || null.fixed.sigma;
    if (study.table.rows.size() == 1 && !is_fixed) blank_.stock = study.table.rows[0].stock;
    experiment_ = blank_.stock ? own_model(study.table.rows[0], null) : pooled_model(study, null);
    experiment_.rules = harvest_rules(harvest.rules);
    experiment_.harvest = {.lag = harvest.lag,
                           .horizon = harvest.horizon,
                           .observation_sd = harvest.observation_sd,
                           .max_take = harvest.max_take,
                           .threshold = harvest.threshold};
    check_window(harvest.horizon, "risk.horizon", null);
    blank_.fitted_stocks = study.fitted().size();
    add_warnings(study.warnings, blank_);
    leave_out(study.left_out, blank_);
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    constexpr std::size_t scorings_per_rule = 4;  // that cost as much as harvesting under it
    const double cost =
        replicate_cost(1, experiment_.null.years, scorings_per_rule * experiment_.rules.size());
    return {{blank_.settings.null.replicates, cost}};
  }

  [[nodiscard]] Task prepare(std::size_t /*task*/, const Team& /*team*/) const override {
    return {.experiment = experiment_, .keep = tally_yields, .kept = Task::every_replicate};
  }

  [[nodiscard]] RiskResult finish(const JobState& state, const Team& /*team*/) const override {
    const Tally& tally = state.at(0).tally;
    require_sound_tally(tally.moments.size() == 2 * experiment_.rules.size() * Yield::count);
    RiskResult result = blank_;
    result.attempts_per_series = attempts_per_series(tally.rejected, result.settings.null.replicates);
    result.rejected = rejected_by_filter(tally.rejected);
    for (int rule = 0; rule < std::ssize(experiment_.rules); ++rule) {
      RuleOutcome& row = result.rules.emplace_back(describe_rule(experiment_.rules[rule]));
      for (int field = 0; field < Yield::count; ++field)
        row.*yield_members.at(field) = paired_mean(tally, kernels::Rows::yield(rule, field));
    }
    mark_trade_off(result);
    return result;
  }

 private:
  RiskResult blank_;
  kernels::Experiment experiment_;
};

}  // namespace

bool can_harvest(Population population) { return population == Population::production; }

std::unique_ptr<JobFor<RiskResult>> make_risk_job(const TestData& data, const RiskSettings& settings,
                                                  const Team& team) {
  auto blank = begun<RiskResult>(settings);
  if (!can_harvest(settings.null.fit.model)) {
    throw input_error(
        "harvest rules need the production model, since the {} model has no unfished level. Remove the "
        "setting `model`.",
        name_of(settings.null.fit.model));
  }
  if (settings.null.filter.on == FilterOn::window) {
    throw InputError(
        "filter.on = \"window\" does not go with harvest rules, whose series are not cut to a window. Set "
        "filter.on = \"series\".");
  }
  take_input(data, blank);
  return std::make_unique<RiskJob>(make_study(data, settings.null.fit, team.silent()), std::move(blank));
}

RiskResult risk(const TestData& data, const RiskSettings& settings, const Context& context) {
  return run_job(*make_risk_job(data, settings, Team(context)), context);
}

}  // namespace shoal
