#include "kernels/model/harvest_setup.hpp"

#include <algorithm>
#include <numeric>

namespace shoal::kernels {
namespace {

float single(double value) { return static_cast<float>(value); }

RuleCoefficients coefficients_of(const HarvestRule& rule) {
  constexpr float slope_of_a_step = 1e30F;
  const bool caps_rate = std::isfinite(rule.max_rate);
  const bool limits_change = std::isfinite(rule.max_change);
  RuleCoefficients result{.rate = single(rule.rate),
                          .has_limits = rule.has_limits(),
                          .max_rate = single(caps_rate ? rule.max_rate : 0),
                          .cap_offset = single(caps_rate ? 0 : infinity),
                          .waiver_limit = single(limits_change ? rule.limit : infinity),
                          .least_ratio = single(limits_change ? 1 - rule.max_change : 0),
                          .most_ratio = single(limits_change ? 1 + rule.max_change : 0),
                          .max_quota = single(rule.max_quota),
                          .min_quota = single(rule.min_quota)};
  switch (rule.kind) {
    case RuleKind::constant: break;
    case RuleKind::closure:
      result.ramp_start = single(rule.limit);
      result.slope = slope_of_a_step;
      break;
    case RuleKind::ramp:
      result.ramp_start = single(rule.limit);
      result.slope = std::min(1 / single(rule.trigger - rule.limit), slope_of_a_step);
      break;
    case RuleKind::escapement: result.reserve = single(rule.limit); break;
    case RuleKind::fixed_catch:
      result.fixed = single(rule.quota);
      result.rate = 0;
      break;
  }
  return result;
}

/// A state in biomass would lose the fish of an age that weighs nothing, as age 0 does in many assessments.
/// Such an age is given a biomass that is too small to change the sum of floats.
std::vector<double> positive_weights(const std::vector<AgeClass>& ages, const std::vector<double>& unfished) {
  constexpr double least_unfished_biomass = 1e-9;
  std::vector<double> weights;
  weights.reserve(ages.size());
  for (std::size_t age = 0; age < ages.size(); ++age)
    weights.push_back(ages[age].weight > 0 ? ages[age].weight : least_unfished_biomass / unfished[age]);
  return weights;
}

}  // namespace

HarvestStorage::HarvestStorage(const Experiment& experiment) {
  if (!experiment.harvests()) return;
  const HarvestTrial& trial = experiment.harvest;
  const HarvestSettings& settings = trial.settings;
  setup_ = {.seed = experiment.null.seed,
            .slot = static_cast<std::uint32_t>(experiment.null.first_slot),
            .years = experiment.null.years,
            .start_year = settings.start_year,
            .horizon = settings.horizon,
            .lag = settings.lag,
            .observation_sd = single(settings.observation_sd),
            .observation_phi = single(settings.observation_phi),
            .observation_bias = single(settings.observation_bias),
            .inertia = single(settings.inertia),
            .catch_sd = single(settings.catch_sd),
            .max_take = single(settings.max_take),
            .threshold = single(settings.threshold),
            .start_biomass = single(settings.start_biomass),
            .last_quota = single(settings.last_quota),
            .rule_count = static_cast<int>(trial.rules.size()),
            .steepness_count = static_cast<int>(trial.steepness.size()),
            .age_count = static_cast<int>(trial.ages.size())};
  for (const HarvestRule& rule : trial.rules) rules.push_back(coefficients_of(rule));
  while (rules.size() % most_rules_together != 0) rules.emplace_back(coefficients_of({}));
  for (const double h : trial.steepness)
    steepness.push_back({.rise = single(4 * h), .offset = single(1 - h), .saturation = single(5 * h - 1)});
  if (!trial.ages.empty()) add_ages(trial);
}

void HarvestStorage::add_ages(const HarvestTrial& trial) {
  const std::vector<AgeClass>& table = trial.ages;
  const std::size_t last = table.size() - 1;
  const std::vector<double> unfished = unfished_numbers(table);
  const std::vector<double> weights = positive_weights(table, unfished);
  const std::vector<double>& start = trial.start_numbers.empty() ? unfished : trial.start_numbers;
  const double start_scale =
      trial.settings.start_biomass / std::inner_product(weights.begin(), weights.end(), start.begin(), 0.0);
  double spawners = 0;
  for (std::size_t age = 0; age <= last; ++age) {
    const std::size_t from = age == 0 ? last : age - 1;
    const double growth = std::exp(-table[from].mortality) * (age == 0 ? 1 : weights[age] / weights[from]);
    ages.push_back({.growth = single(growth),
                    .fished_growth = single(growth * table[from].selectivity),
                    .exploitable = single(table[age].selectivity * std::exp(-table[age].mortality / 2)),
                    .maturity = single(table[age].maturity)});
    start_biomass_at_age.push_back(single(weights[age] * start[age] * start_scale));
    spawners += table[age].maturity * weights[age] * unfished[age];
  }
  setup_.unfished_recruits = single(weights[0] * unfished[0]);
  setup_.per_unfished_spawners = single(1 / spawners);
  setup_.first_adult = static_cast<int>(last);
  while (setup_.first_adult > 1 && table[setup_.first_adult - 1].maturity == 1) --setup_.first_adult;
}

HarvestSetup HarvestStorage::setup() const {
  HarvestSetup view = setup_;
  view.rules = rules.data();
  view.steepness = steepness.data();
  view.ages = ages.data();
  view.start_biomass_at_age = start_biomass_at_age.data();
  return view;
}

}  // namespace shoal::kernels
