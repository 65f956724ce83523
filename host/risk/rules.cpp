#include "host/config/config.hpp"
#include "host/config/toml.hpp"
#include "host/risk/risk.hpp"

namespace shoal {
namespace {

using kernels::HarvestRule;

constexpr std::size_t most_rules = 500;
constexpr std::array<const char*, 4> kind_names{"constant", "closure", "ramp", "escapement"};

struct Parameter {
  const char* name;
  double HarvestRule::*field;
  double highest;
};

std::vector<Parameter> parameters_of(RuleKind kind) {
  std::vector<Parameter> parameters{{"rate", &HarvestRule::rate, 1}};
  if (kind != RuleKind::constant) parameters.push_back({"limit", &HarvestRule::limit, 10});
  if (kind == RuleKind::ramp) parameters.push_back({"trigger", &HarvestRule::trigger, 10});
  return parameters;
}

std::vector<HarvestRule> spread_rule(const Json& entry) {
  const auto problem = [&](const std::string& what) {
    return input_error("risk.rules: in {}, {}.", toml_text(entry), what);
  };
  const auto* const name = std::find(kind_names.begin(), kind_names.end(), text(entry.value("kind", Json())));
  if (name == kind_names.end()) throw problem("give `kind` as constant, closure, ramp or escapement");
  std::vector<HarvestRule> rules{{static_cast<RuleKind>(name - kind_names.begin())}};
  Json unused = entry;
  unused.erase("kind");
  for (const Parameter& parameter : parameters_of(rules[0].kind)) {
    const Json given = entry.value(parameter.name, Json());
    unused.erase(parameter.name);
    std::vector<HarvestRule> spread;
    for (HarvestRule rule : rules) {
      for (const double value : numbers(given.is_array() && !given.empty() ? given : Json::array({given}))) {
        if (!(value >= 0 && value <= parameter.highest))
          throw problem(fmt::format("give `{}` from 0 to {}", parameter.name, parameter.highest));
        rule.*parameter.field = value;
        spread.push_back(rule);
        if (spread.size() > most_rules)
          throw problem(fmt::format("the lists make over {} rules; shorten them", most_rules));
      }
    }
    rules = std::move(spread);
  }
  if (!unused.empty())
    throw problem(fmt::format("`{}` is not a parameter of that kind; remove it", unused.begin().key()));
  for (const HarvestRule& rule : rules) {
    if (rule.kind == RuleKind::ramp && rule.trigger <= rule.limit)
      throw problem("put `trigger` above `limit`");
  }
  return rules;
}

}  // namespace

std::vector<HarvestRule> harvest_rules(const Config& config) {
  std::vector<HarvestRule> rules;
  for (const Json& entry : value_of(config, "risk.rules")) {
    for (const HarvestRule& rule : spread_rule(entry)) rules.push_back(rule);
    if (rules.size() > most_rules)
      throw input_error("risk.rules has over {} rules, which is the limit. Compare fewer.", most_rules);
  }
  return rules;
}

Json describe_rule(const HarvestRule& rule) {
  std::string label = kind_names[static_cast<int>(rule.kind)];
  Json row{{"rule", nullptr}, {"kind", label}, {"rate", nullptr}, {"limit", nullptr}, {"trigger", nullptr}};
  for (const Parameter& parameter : parameters_of(rule.kind)) {
    row[parameter.name] = rule.*parameter.field;
    label += parameter.field == &HarvestRule::rate
                 ? fmt::format(" {}", rule.rate)
                 : fmt::format(", {} {}", parameter.name, rule.*parameter.field);
  }
  row["rule"] = label;
  return row;
}

}  // namespace shoal
