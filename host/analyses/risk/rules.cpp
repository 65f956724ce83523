#include "host/analyses/risk/read_rules.hpp"

#include "host/analyses/risk/risk.hpp"
#include "host/core/message.hpp"

namespace shoal {
namespace {

using kernels::HarvestRule;

constexpr std::size_t most_rules = 500;

struct RuleParameter {
  const char* name;
  std::vector<double> RuleGrid::*values;
  double HarvestRule::*field;
  double RuleOutcome::*reported;
  double highest;
};

/// A kind has the first few of these.
constexpr std::array<RuleParameter, 3> rule_parameters{
    {{"rate", &RuleGrid::rate, &HarvestRule::rate, &RuleOutcome::rate, 1},
     {"limit", &RuleGrid::limit, &HarvestRule::limit, &RuleOutcome::limit, 10},
     {"trigger", &RuleGrid::trigger, &HarvestRule::trigger, &RuleOutcome::trigger, 10}}};

std::size_t parameter_count(RuleKind kind) {
  switch (kind) {
    case RuleKind::constant: return 1;
    case RuleKind::closure:
    case RuleKind::escapement: return 2;
    case RuleKind::ramp: return 3;
  }
  SHOAL_UNREACHABLE();
}

/// Each of `rules` with each of the grid's values of the parameter.
std::vector<HarvestRule> crossed(const std::vector<HarvestRule>& rules, const RuleGrid& grid,
                                 const RuleParameter& parameter) {
  const std::vector<double>& values = grid.*parameter.values;
  const auto is_allowed = [&](double value) { return value >= 0 && value <= parameter.highest; };
  if (values.empty() || !std::all_of(values.begin(), values.end(), is_allowed))
    throw rule_error(grid.to_value(),
                     fmt::format("give `{}` from 0 to {}", parameter.name, parameter.highest));
  if (rules.size() * values.size() > most_rules)
    throw rule_error(grid.to_value(), fmt::format("the lists make over {} rules; shorten them", most_rules));
  std::vector<HarvestRule> spread;
  for (const HarvestRule& rule : rules) {
    for (const double value : values) spread.emplace_back(rule).*parameter.field = value;
  }
  return spread;
}

std::vector<HarvestRule> spread_grid(const RuleGrid& grid) {
  std::vector<HarvestRule> rules{{.kind = grid.kind}};
  for (std::size_t i = 0; i < rule_parameters.size(); ++i) {
    const RuleParameter& parameter = rule_parameters.at(i);
    if (i < parameter_count(grid.kind)) {
      rules = crossed(rules, grid, parameter);
    } else if (!(grid.*parameter.values).empty()) {
      throw rule_error(grid.to_value(),
                       fmt::format("`{}` is not a parameter of that kind; remove it", parameter.name));
    }
  }
  for (const HarvestRule& rule : rules) {
    if (rule.kind == RuleKind::ramp && rule.trigger <= rule.limit)
      throw rule_error(grid.to_value(), "put `trigger` above `limit`");
  }
  return rules;
}

}  // namespace

std::vector<HarvestRule> harvest_rules(const std::vector<RuleGrid>& grids) {
  std::vector<HarvestRule> rules;
  for (const RuleGrid& grid : grids) {
    for (const HarvestRule& rule : spread_grid(grid)) rules.push_back(rule);
    if (rules.size() > most_rules)
      throw input_error("risk.rules has over {} rules, which is the limit. Compare fewer.", most_rules);
  }
  return rules;
}

RuleOutcome describe_rule(const HarvestRule& rule) {
  RuleOutcome row{
      .rule = fmt::format("{} {}", name_of(rule.kind), rule.rate), .kind = rule.kind, .rate = rule.rate};
  for (std::size_t i = 1; i < parameter_count(rule.kind); ++i) {
    const RuleParameter& parameter = rule_parameters.at(i);
    row.*parameter.reported = rule.*parameter.field;
    row.rule += fmt::format(", {} {}", parameter.name, rule.*parameter.field);
  }
  return row;
}

}  // namespace shoal
