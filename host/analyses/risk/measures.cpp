#include "host/analyses/risk/measures.hpp"

namespace shoal {
namespace {

/// The member of RuleOutcome that reports each kernels::Yield, in that order.
constexpr std::array<PairedMean RuleOutcome::*, kernels::Yield::count> yield_members{
    &RuleOutcome::mean_catch,      &RuleOutcome::catch_variation, &RuleOutcome::share_closed,
    &RuleOutcome::minimum_biomass, &RuleOutcome::collapse_risk,   &RuleOutcome::share_below,
    &RuleOutcome::mean_biomass,    &RuleOutcome::longest_closure};

}  // namespace

double RuleOutcome::risk(RiskMeasure measure) const {
  switch (measure) {
    case RiskMeasure::ever: return collapse_risk.mean;
    case RiskMeasure::mean_year: return share_below.mean;
    case RiskMeasure::worst_year: return worst_year_risk;
  }
  SHOAL_UNREACHABLE();
}

double RuleOutcome::risk_error(RiskMeasure measure) const {
  switch (measure) {
    case RiskMeasure::ever: return collapse_risk.error;
    case RiskMeasure::mean_year: return share_below.error;
    case RiskMeasure::worst_year: return worst_year_risk_error;
  }
  SHOAL_UNREACHABLE();
}

TaskSize trial_size(const kernels::Experiment& experiment, std::uint64_t replicates) {
  // Rough shares of the cost of making a series, from timings with AVX2.
  constexpr double cost_of_a_scenario = 0.15;
  constexpr double cost_of_an_age = 0.03;
  const kernels::HarvestTrial& trial = experiment.harvest;
  const double of_scenario = cost_of_a_scenario + cost_of_an_age * static_cast<double>(trial.ages.size());
  const int years = experiment.null.years;
  return {.replicates = replicates,
          .cost = replicate_cost(1, years) +
                  replicate_cost(1, years - trial.settings.start_year) * of_scenario * trial.scenario_count(),
          .variant = KernelVariant::of_harvest(experiment)};
}

TrialMeasures::TrialMeasures(const kernels::HarvestTrial& trial, const Tally& tally)
    : trial_(trial), tally_(tally), layout_{static_cast<std::size_t>(trial.scenario_count())} {
  const bool is_older = tally.moments.size() == layout_.older_size() && tally.counts.empty();
  require_sound_tally(is_older || (tally.moments.size() == layout_.size() &&
                                   tally.counts.size() == layout_.scenarios * trial.settings.horizon));
}

std::uint64_t TrialMeasures::replicates_with_every_measure() const {
  return tally_.counts.empty() ? 0 : tally_.moments.back().count;
}

RuleOutcome TrialMeasures::measured(RuleOutcome row, std::size_t rule, std::size_t steepness) const {
  const std::size_t scenario = steepness * trial_.rules.size() + rule;
  for (std::size_t measure = 0; measure < yield_members.size(); ++measure) {
    const std::size_t place = layout_.place(scenario, measure);
    if (place >= tally_.moments.size()) return row;
    const Moments& own = tally_.moments[place];
    const Moments& difference = tally_.moments[place + 1];
    row.*yield_members.at(measure) = {.mean = own.mean(),
                                      .error = own.error(),
                                      .difference = difference.mean(),
                                      .difference_error = difference.error()};
  }
  const std::size_t horizon = trial_.settings.horizon;
  const std::span<const std::uint64_t> below = std::span(tally_.counts).subspan(scenario * horizon, horizon);
  const auto series = static_cast<double>(replicates_with_every_measure());
  row.worst_year_risk = static_cast<double>(*std::max_element(below.begin(), below.end())) / series;
  row.worst_year_risk_error = std::sqrt(row.worst_year_risk * (1 - row.worst_year_risk) / series);
  return row;
}

TrialMeasures::Worst TrialMeasures::worst(std::size_t rule, RiskMeasure measure) const {
  Worst worst;
  double catch_at_worst = infinity;
  for (std::size_t steepness = 0; steepness < trial_.steepness.size(); ++steepness) {
    const RuleOutcome row = measured({}, rule, steepness);
    worst.mean_catch = std::min(worst.mean_catch, row.mean_catch.mean);
    if (std::pair(-row.risk(measure), row.mean_catch.mean) >= std::pair(-worst.risk, catch_at_worst))
      continue;
    worst.risk = row.risk(measure);
    worst.risk_error = present(row.risk_error(measure)) ? row.risk_error(measure) : 0;
    worst.steepness = steepness;
    catch_at_worst = row.mean_catch.mean;
  }
  return worst;
}

}  // namespace shoal
