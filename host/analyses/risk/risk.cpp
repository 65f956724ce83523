#include "host/analyses/risk/risk.hpp"

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/fit/variability.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/engine/diagnosis.hpp"

namespace shoal {
namespace {

using kernels::Yield;

/// The member of RuleOutcome that reports each kernels::Yield, in that order.
constexpr std::array<PairedMean RuleOutcome::*, Yield::count> yield_members{
    &RuleOutcome::mean_catch,      &RuleOutcome::catch_variation, &RuleOutcome::share_closed,
    &RuleOutcome::minimum_biomass, &RuleOutcome::collapse_risk,   &RuleOutcome::share_below};

/// For each row, tallies the moments of its value, and of its paired difference from the value of the first
/// rule on the same series and under the same steepness.
void tally_yields(const kernels::Outcome& outcome, int rules_per_steepness, Tally& tally) {
  const int rows = static_cast<int>(outcome.values.size() / outcome.replicates);
  const int rows_per_steepness = rules_per_steepness * Yield::count;
  for (int row = 0; row < rows; ++row) {
    const int first_rule_row = row - row % rows_per_steepness + row % Yield::count;
    const std::span<const float> values = outcome.row(row);
    const std::span<const float> baseline = outcome.row(first_rule_row);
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

/// All the rules under the first steepness, then all under the next, and so on.
std::vector<kernels::HarvestRule> under_each_steepness(const HarvestSettings& harvest) {
  constexpr std::size_t most_levels = 10;
  if (harvest.steepness.size() > most_levels) {
    throw input_error("risk.steepness has {} values, over the limit of {}. Give fewer.",
                      harvest.steepness.size(), most_levels);
  }
  std::vector<kernels::HarvestRule> rules;
  for (const double steepness : harvest.steepness) {
    for (const kernels::HarvestRule& rule : harvest_rules(harvest.rules))
      rules.emplace_back(rule).steepness = steepness;
  }
  return rules;
}

StockScale scale_of(const FittedData& fits, double mortality) {
  const ScaledStock& stock = fits.series.front();
  const int present_year = fits.table.rows.front().last_year;
  return {.biomass_kind = stock.kind,
          .unit = stock.unit,
          .unfished_biomass = unfished_level(stock, mortality, fits.table.settings) * stock.mean_biomass,
          .present_year = present_year,
          .present_biomass = stock.biomass(present_year - stock.first_year) * stock.mean_biomass};
}

kernels::HarvestSettings harvest_for(const RiskResult& result) {
  const HarvestSettings& given = result.settings.harvest;
  const NullModel& null = result.settings.null;
  kernels::HarvestSettings harvest{.lag = given.lag,
                                   .horizon = given.projection.value_or(given.horizon),
                                   .observation_sd = given.observation_sd,
                                   .max_take = given.max_take,
                                   .threshold = given.threshold};
  if (!given.projection) {
    check_window(given.horizon, "risk.horizon", null);
    return harvest;
  }
  if (!result.scale) {
    throw input_error(
        "a projection starts from one stock's present biomass, which takes its series and its own fit. Give "
        "the series as {}, choose the stock with {}, and leave fixed.sigma out.",
        option("DATA"), option("--stock", placeholder("NAME")));
  }
  // The present year comes before those that are judged, since no rule can change its biomass.
  const int years = harvest.horizon + 1;
  check_window(years, "risk.projection", null);
  harvest.start_year = null.years - years;
  harvest.start_biomass = result.scale->present_biomass / result.scale->unfished_biomass;
  return harvest;
}

UnusedSettings unused_in_risk(const RiskResult& result) {
  UnusedSettings unused = unused_in_null(result.settings.null, result.stock.has_value());
  // With push_back here, GCC 12 gives a false -Warray-bounds warning.
  append(unused, {{{"pool", "fixed.length", "recovery_level"}, "on harvest rules, which have no windows"}});
  if (result.settings.harvest.projection) unused.push_back({{"risk.horizon"}, "in a projection"});
  return unused;
}

class RiskJob final : public JobFor<RiskResult> {
 public:
  RiskJob(const FittedData& fits, RiskResult initial) : initial_(std::move(initial)) {
    const NullModel& null = initial_.settings.null;
    const bool is_fixed = null.fixed.beta || null.fixed.phi || null.fixed.sigma;
    if (fits.table.rows.size() == 1 && !is_fixed) initial_.stock = fits.table.rows[0].stock;
    experiment_ = initial_.stock ? single_stock_model(fits.table.rows[0], null) : pooled_model(fits, null);
    if (initial_.stock && !fits.series.empty())
      initial_.scale = scale_of(fits, experiment_.centres[0].mortality);
    experiment_.rules = under_each_steepness(initial_.settings.harvest);
    experiment_.harvest = harvest_for(initial_);
    initial_.fitted_stocks = fits.fitted().size();
    add_warnings(fits.warnings, initial_);
    leave_out(fits.left_out, initial_);
    warn_of_unused(unused_in_risk(initial_), initial_);
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    constexpr std::size_t scorings_per_rule = 4;  // one rule costs about as much as four scorings
    const double cost =
        replicate_cost(1, experiment_.null.years, scorings_per_rule * experiment_.rules.size());
    // tally_yields() takes 29% of a core's time, and runs on the host under every back end.
    constexpr double tallying_per_simulating = 0.29 / 0.71;
    return {{.replicates = initial_.settings.null.replicates,
             .cost = cost,
             .tally_cost = tallying_per_simulating * cost,
             .variant = KernelVariant::of_harvest(initial_.settings.null)}};
  }

  [[nodiscard]] Task prepare(std::size_t /*task*/, const Team& /*team*/) const override {
    const auto keep = [rules = rules_per_steepness()](const kernels::Outcome& outcome,
                                                      std::uint64_t /*first*/,
                                                      Tally& tally) { tally_yields(outcome, rules, tally); };
    return {.experiment = experiment_, .keep = keep, .kept = Task::every_replicate};
  }

  [[nodiscard]] RiskResult finish(const JobState& state, const Team& team) const override {
    const Tally& tally = state.at(0).tally;
    require_sound_tally(tally.moments.size() == 2 * experiment_.rules.size() * Yield::count);
    RiskResult result = initial_;
    result.attempts_per_series = attempts_per_series(tally.rejected, result.settings.null.replicates);
    result.rejected = rejected_by_filter(tally.rejected);
    for (int first = 0; first < std::ssize(experiment_.rules); first += rules_per_steepness())
      result.by_steepness.push_back(outcome_from(first, tally));
    result.rules = result.by_steepness.front().rules;
    result.best_rule = result.by_steepness.front().best_rule;
    const std::size_t shown_rule = choose_rule(result);
    result.courses = rule_courses(experiment_, shown_rule, result, team);
    return result;
  }

 private:
  [[nodiscard]] int rules_per_steepness() const {
    return static_cast<int>(experiment_.rules.size() / initial_.settings.harvest.steepness.size());
  }

  /// The outcome of the rules under one steepness, whose first rule has the index `first` in the experiment.
  [[nodiscard]] SteepnessOutcome outcome_from(int first, const Tally& tally) const {
    const double unit = initial_.scale ? initial_.scale->unfished_biomass : missing;
    SteepnessOutcome outcome{.steepness = experiment_.rules[first].steepness};
    for (int rule = first; rule < first + rules_per_steepness(); ++rule) {
      RuleOutcome& row = outcome.rules.emplace_back(describe_rule(experiment_.rules[rule]));
      for (int field = 0; field < Yield::count; ++field)
        row.*yield_members.at(field) = paired_mean(tally, kernels::Rows::yield(rule, field));
      row.mean_catch_amount = row.mean_catch.mean * unit;
      row.minimum_biomass_amount = row.minimum_biomass.mean * unit;
    }
    mark_trade_off(outcome, initial_.settings.harvest.ceiling);
    return outcome;
  }

  RiskResult initial_;
  kernels::Experiment experiment_;
};

}  // namespace

bool can_harvest(Population population) { return population == Population::production; }

std::unique_ptr<JobFor<RiskResult>> make_risk_job(const TestData& data, const RiskSettings& settings,
                                                  const Team& team) {
  auto initial = begun<RiskResult>(settings);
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
  take_input(data, initial);
  return std::make_unique<RiskJob>(fit_data(data, settings.null.fit, team.silent()), std::move(initial));
}

RiskResult risk(const TestData& data, const RiskSettings& settings, const Context& context) {
  return run_job(*make_risk_job(data, settings, Team(context)), context);
}

}  // namespace shoal
