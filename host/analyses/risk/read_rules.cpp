#include "host/analyses/risk/read_rules.hpp"

#include <cmath>

#include "host/core/values.hpp"

namespace shoal {
namespace {

/// By name, which is the order in which a TOML file's keys are read.
constexpr std::array grid_parameters{std::pair("limit", &RuleGrid::limit), std::pair("rate", &RuleGrid::rate),
                                     std::pair("trigger", &RuleGrid::trigger)};

/// As a person writes them: 1 for 1.0, and a lone value without its brackets.
Value parameter_value(const std::vector<double>& numbers) {
  Value::List list;
  for (const double number : numbers) {
    const bool is_whole = std::abs(number) < 1e9 && number == std::floor(number);
    list.push_back(is_whole ? Value(static_cast<int>(number)) : Value(number));
  }
  return list.size() == 1 ? list.front() : Value(list);
}

/// What is not a number becomes NaN, which the analysis refuses along with the numbers that are out of range.
std::vector<double> parameter_numbers(const Value& value) {
  if (!value.is_list() || value.list().empty()) return {value.number()};
  std::vector<double> numbers;
  for (const Value& item : value.list()) numbers.push_back(item.number());
  return numbers;
}

}  // namespace

InputError rule_error(const Value& rule, std::string_view problem) {
  return input_error("risk.rules: in {}, {}.", written(rule), problem);
}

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

}  // namespace shoal
