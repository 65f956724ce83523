// The setting risk.rules: its TOML form, and the harvest control rules that it expands to.
#include <cmath>

#include "host/analyses/risk/risk.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"

namespace shoal {
namespace {

using kernels::HarvestRule;

constexpr std::size_t most_rules = 500;

/// These are in alphabetical order, which is the order in which a TOML file's keys are read.
constexpr std::array grid_parameters{std::pair("limit", &RuleGrid::limit), std::pair("rate", &RuleGrid::rate),
                                     std::pair("trigger", &RuleGrid::trigger)};

/// Converts numbers to the form that a person would write: 1 for 1.0, and a single value without brackets.
Value parameter_value(const std::vector<double>& numbers) {
  Value::List list;
  for (const double number : numbers) {
    const bool is_whole = std::abs(number) < 1e9 && number == std::floor(number);
    list.push_back(is_whole ? Value(static_cast<int>(number)) : Value(number));
  }
  return list.size() == 1 ? list.front() : Value(list);
}

/// A value that is not a number becomes NaN, which crossed() later refuses as out of range.
std::vector<double> parameter_numbers(const Value& value) {
  if (!value.is_list() || value.list().empty()) return {value.number()};
  return column_of(value.list(), &Value::number);
}

InputError rule_error(const Value& rule, std::string_view problem) {
  return input_error("risk.rules: in {}, {}.", written(rule), problem);
}

struct RuleParameter {
  const char* name;
  std::vector<double> RuleGrid::*values;
  double HarvestRule::*field;
  double RuleOutcome::*reported;
  double highest;
};

/// Each kind of rule has the first parameter_count() of these parameters.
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

/// Combines each of `rules` with each of the grid's values of the parameter.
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

std::vector<HarvestRule> expand_grid(const RuleGrid& grid) {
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

Value RuleGrid::to_value() const {
  Record record;
  record.set("kind", name_of(kind));
  for (const auto& [name, member] : grid_parameters) {
    if (!(this->*member).empty()) record.set(name, parameter_value(this->*member));
  }
  return record;
}

RuleGrid RuleGrid::from_value(const Value& value) {
  RuleGrid grid;
  Record unused = value.record();
  try {
    Field(grid.kind).read(unused["kind"]);
  } catch (const InputError&) {
    throw rule_error(value, "give `kind` as constant, closure, ramp or escapement");
  }
  unused.erase("kind");
  for (const auto& [name, member] : grid_parameters) {
    if (unused.contains(name)) grid.*member = parameter_numbers(unused[name]);
    unused.erase(name);
  }
  if (unused.empty()) return grid;
  throw rule_error(value,
                   fmt::format("`{}` is not a parameter of that kind; remove it", unused.begin()->name));
}

std::vector<RuleGrid> HarvestSettings::usual_rules() {
  return {{.kind = RuleKind::constant, .rate = {0, 0.05, 0.1, 0.2, 0.3}},
          {.kind = RuleKind::closure, .rate = {0.05, 0.1, 0.2, 0.3}, .limit = {0.5}},
          {.kind = RuleKind::ramp, .rate = {0.1, 0.15, 0.2, 0.3}, .limit = {0.4}, .trigger = {1}},
          {.kind = RuleKind::escapement, .rate = {0.1, 0.2, 0.3, 0.4}, .limit = {0.5}}};
}

std::vector<HarvestRule> harvest_rules(const std::vector<RuleGrid>& grids) {
  std::vector<HarvestRule> rules;
  for (const RuleGrid& grid : grids) {
    for (const HarvestRule& rule : expand_grid(grid)) rules.push_back(rule);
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
