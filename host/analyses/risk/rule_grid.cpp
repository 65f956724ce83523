// The TOML form of an entry of risk.rules.
#include <cmath>

#include "host/analyses/risk/amounts.hpp"
#include "host/analyses/risk/rules.hpp"
#include "host/core/values.hpp"

namespace shoal {
namespace {

/// Converts a number to the form that a person would write: 1 for 1.0.
Value written_number(double number, bool is_in_tonnes) {
  if (is_in_tonnes) return tonnes_text(number);
  const bool is_whole = std::abs(number) < 1e9 && number == std::floor(number);
  return is_whole ? Value(static_cast<int>(number)) : Value(number);
}

/// Reads the values of one key of `rule`, and notes in the grid whether they are in tonnes.
std::vector<double> read_numbers(const Value& rule, const RuleKey& key, const Value::List& values,
                                 RuleGrid& grid) {
  std::vector<double> numbers;
  bool has_share = false;
  for (const Value& value : values) {
    const Amount amount = value.is_text() ? parse_amount(value.text()) : Amount{.value = value.number()};
    if (!present(amount.value) || (amount.is_in_tonnes && !key.is_mass)) {
      throw rule_error(rule,
                       fmt::format("give `{}` as a number from 0 to {}{}", key.name, key.highest,
                                   key.is_mass ? R"(, or as a mass such as "150000 t" or "150 kt")" : ""));
    }
    if (amount.is_in_tonnes) grid.in_tonnes.insert(key.name);
    has_share = has_share || (!amount.is_in_tonnes && amount.value != 0);
    numbers.push_back(amount.value);
  }
  if (has_share && grid.in_tonnes.contains(key.name))
    throw rule_error(rule, fmt::format("give every value of `{}` a unit, or none of them", key.name));
  return numbers;
}

void read_key(const Value& rule, const RuleKey& key, RuleGrid& grid) {
  const Value& given = rule.record()[key.name];
  if (!given.is_record()) {
    const bool is_list = given.is_list() && !given.list().empty();
    grid.*key.values = read_numbers(rule, key, is_list ? given.list() : Value::List(1, given), grid);
    return;
  }
  const Record& range = given.record();
  if (range.entries.size() != 2 || !range.contains("from") || !range.contains("to"))
    throw rule_error(rule, fmt::format("write the range as `{} = {{ from = A, to = B }}`", key.name));
  const std::vector<double> ends = read_numbers(rule, key, {range["from"], range["to"]}, grid);
  grid.ranges[key.name] = {ends[0], ends[1]};
}

}  // namespace

Value RuleGrid::to_value() const {
  // The keys go in alphabetical order, which is the order in which a TOML file's are read.
  std::map<std::string, Value> keys{{"kind", name_of(kind)}};
  for (const RuleKey& key : rule_keys) {
    Value::List list;
    for (const double number : this->*key.values)
      list.push_back(written_number(number, in_tonnes.contains(key.name)));
    if (!list.empty()) keys[key.name] = list.size() == 1 ? list.front() : Value(list);
  }
  for (const auto& [name, range] : ranges) {
    const bool is_in_tonnes = in_tonnes.contains(name);
    keys[name] = Record{{{"from", written_number(range.low, is_in_tonnes)},
                         {"to", written_number(range.high, is_in_tonnes)}}};
  }
  Record record;
  for (const auto& [name, value] : keys) record.set(name, value);
  return record;
}

RuleGrid RuleGrid::from_value(const Value& value) {
  RuleGrid grid;
  Record unused = value.record();
  try {
    Field(grid.kind).read(unused["kind"]);
  } catch (const InputError&) {
    throw rule_error(value, "give `kind` as constant, closure, ramp, escapement or fixed_catch");
  }
  unused.erase("kind");
  for (const RuleKey& key : rule_keys) {
    if (unused.contains(key.name)) read_key(value, key, grid);
    unused.erase(key.name);
  }
  if (unused.empty()) return grid;
  throw unknown_key_error(value, grid.kind, unused.begin()->name);
}

std::vector<RuleGrid> HarvestSettings::usual_rules() {
  return {{.kind = RuleKind::constant, .rate = {0, 0.05, 0.1, 0.2, 0.3}},
          {.kind = RuleKind::closure, .rate = {0.05, 0.1, 0.2, 0.3}, .limit = {0.5}},
          {.kind = RuleKind::ramp, .rate = {0.1, 0.15, 0.2, 0.3}, .limit = {0.4}, .trigger = {1}},
          {.kind = RuleKind::escapement, .rate = {0.1, 0.2, 0.3, 0.4}, .limit = {0.5}}};
}

}  // namespace shoal
