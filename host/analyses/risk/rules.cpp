#include "host/analyses/risk/rules.hpp"

#include "host/analyses/risk/amounts.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"

namespace shoal {

using kernels::HarvestRule;

const std::array<RuleKey, 8> rule_keys{
    {{"rate", &RuleGrid::rate, &HarvestRule::rate, &RuleOutcome::rate, 1, false},
     {"quota", &RuleGrid::quota, &HarvestRule::quota, &RuleOutcome::quota, 10, true},
     {"limit", &RuleGrid::limit, &HarvestRule::limit, &RuleOutcome::limit, 10, true},
     {"trigger", &RuleGrid::trigger, &HarvestRule::trigger, &RuleOutcome::trigger, 10, true},
     {"max_rate", &RuleGrid::max_rate, &HarvestRule::max_rate, &RuleOutcome::max_rate, 1, false},
     {"max_change", &RuleGrid::max_change, &HarvestRule::max_change, &RuleOutcome::max_change, 10, false},
     {"max_quota", &RuleGrid::max_quota, &HarvestRule::max_quota, &RuleOutcome::max_quota, 10, true},
     {"min_quota", &RuleGrid::min_quota, &HarvestRule::min_quota, &RuleOutcome::min_quota, 10, true}}};

namespace {

constexpr std::size_t most_rules = 10000;
/// Each rule with a range has a search of its own.
constexpr int most_searches = 20;

Names required_keys(RuleKind kind) {
  switch (kind) {
    case RuleKind::constant: return {"rate"};
    case RuleKind::closure:
    case RuleKind::escapement: return {"rate", "limit"};
    case RuleKind::ramp: return {"rate", "limit", "trigger"};
    case RuleKind::fixed_catch: return {"quota"};
  }
  SHOAL_UNREACHABLE();
}

Names optional_keys() { return {"max_rate", "max_change", "max_quota", "min_quota"}; }

/// What tuning searches if the user has not changed the rules.
std::vector<RuleGrid> usual_searches() {
  const Interval unit{0, 1};
  return {{.kind = RuleKind::constant, .rate = {0}},
          {.kind = RuleKind::constant, .ranges = {{"rate", unit}}},
          {.kind = RuleKind::closure, .ranges = {{"rate", unit}, {"limit", unit}}},
          {.kind = RuleKind::ramp, .ranges = {{"rate", unit}, {"limit", unit}, {"trigger", {0.1, 2}}}},
          {.kind = RuleKind::escapement, .ranges = {{"rate", unit}, {"limit", unit}}}};
}

/// Each value of the key in the grid, or its one range.
std::vector<RulePattern::Parameter> parameter_choices(const RuleGrid& grid, const RuleKey& key,
                                                      RiskResult& result) {
  std::vector<Interval> ranges;
  for (const double value : grid.*key.values) ranges.push_back({value, value});
  if (const auto range = grid.ranges.find(key.name); range != grid.ranges.end()) {
    if (!(range->second.low < range->second.high))
      throw rule_error(grid.to_value(), fmt::format("put `from` below `to` in the range of `{}`", key.name));
    ranges = {range->second};
  }
  const bool is_in_tonnes = key.is_mass && grid.in_tonnes.contains(key.name);
  const double unfished =
      is_in_tonnes ? unfished_tonnes(result.scale, fmt::format("risk.rules: `{}`", key.name), result.warnings)
                   : 1;
  std::vector<RulePattern::Parameter> choices;
  for (const Interval& range : ranges) {
    if (range.low >= 0 && range.high <= key.highest * unfished) {
      choices.push_back({.key = &key, .range = range, .unfished = unfished, .is_in_tonnes = is_in_tonnes});
      continue;
    }
    const char* of_mass = is_in_tonnes ? " times the unfished biomass"
                                       : R"( times the unfished biomass, or with a unit, as in "150000 t")";
    throw rule_error(grid.to_value(), fmt::format("give `{}` from 0 to {}{}", key.name, key.highest,
                                                  key.is_mass ? of_mass : ""));
  }
  return choices;
}

/// Combines each of the patterns with each of the choices.
std::vector<RulePattern> crossed(const std::vector<RulePattern>& patterns,
                                 const std::vector<RulePattern::Parameter>& choices) {
  std::vector<RulePattern> spread;
  for (const RulePattern& pattern : patterns) {
    for (const RulePattern::Parameter& choice : choices)
      spread.emplace_back(pattern).parameters.push_back(choice);
  }
  return spread;
}

/// Whether any values in its ranges make a valid rule. A low limit and a high trigger do if any do.
bool can_be_valid(const RulePattern& pattern) {
  return is_valid(pattern.rule(column_of(pattern.open_parameters(), [](const RulePattern::Parameter& open) {
    return open.key->field == &HarvestRule::trigger ? open.range.high : open.range.low;
  })));
}

std::vector<RulePattern> expand_grid(const RuleGrid& grid, RiskResult& result) {
  std::vector<RulePattern> patterns{{.kind = grid.kind}};
  for (const RuleKey& key : rule_keys) {
    const bool is_given = !(grid.*key.values).empty() || grid.ranges.contains(key.name);
    if (is_given && !is_among(required_keys(grid.kind), key.name) && !is_among(optional_keys(), key.name))
      throw unknown_key_error(grid.to_value(), grid.kind, key.name);
  }
  for (const RuleKey& key : rule_keys) {
    const std::vector<RulePattern::Parameter> choices = parameter_choices(grid, key, result);
    if (choices.empty() && is_among(required_keys(grid.kind), key.name))
      throw rule_error(grid.to_value(), fmt::format("give `{}` from 0 to {}", key.name, key.highest));
    if (patterns.size() * choices.size() > most_rules) {
      throw rule_error(grid.to_value(),
                       fmt::format("the lists make over {}; shorten them", counted(most_rules, "rule")));
    }
    if (!choices.empty()) patterns = crossed(patterns, choices);
  }
  if (!std::all_of(patterns.begin(), patterns.end(), can_be_valid))
    throw rule_error(grid.to_value(), "put `trigger` above `limit`");
  if (!grid.ranges.empty() && !result.settings.harvest.tune)
    throw rule_error(grid.to_value(),
                     fmt::format("a range needs {}; add that, or give values", option("--tune")));
  return patterns;
}

void check_searches(const std::vector<RulePattern>& patterns) {
  const int searches =
      count_where(patterns, [](const RulePattern& each) { return !each.open_parameters().empty(); });
  if (searches == 0) {
    throw input_error(
        "{} needs a range to search. Give one in risk.rules, as in rate = {{ from = 0, to = 1 }}.",
        option("--tune"));
  }
  if (searches > most_searches) {
    throw input_error(
        "risk.rules has {} rules with a range, and at most {} can be tuned. Make a list into a range.",
        searches, most_searches);
  }
}

/// Calls use(parameter, value) for each parameter.
template <class Use>
void for_each_value(const RulePattern& pattern, std::span<const double> open, Use use) {
  auto next = open.begin();
  for (const RulePattern::Parameter& parameter : pattern.parameters)
    use(parameter, parameter.is_open() ? *next++ : parameter.range.low);
  SHOAL_EXPECT(next == open.end());
}

}  // namespace

InputError rule_error(const Value& rule, std::string_view problem) {
  constexpr std::size_t longest_shown = 200;
  return input_error("risk.rules: in {}, {}.", shortened(written(rule), longest_shown), problem);
}

InputError unknown_key_error(const Value& rule, RuleKind kind, std::string_view key) {
  return rule_error(
      rule, fmt::format("`{}` is not a parameter of that kind, which needs {} and may have {}; remove it",
                        key, joined(required_keys(kind), ", "), joined(optional_keys(), ", ")));
}

std::vector<RulePattern::Parameter> RulePattern::open_parameters() const {
  std::vector<Parameter> open = parameters;
  std::erase_if(open, [](const Parameter& parameter) { return !parameter.is_open(); });
  return open;
}

HarvestRule RulePattern::rule(std::span<const double> open) const {
  HarvestRule rule{.kind = kind};
  for_each_value(*this, open, [&](const Parameter& parameter, double value) {
    rule.*parameter.key->field = value / parameter.unfished;
  });
  return rule;
}

RuleOutcome RulePattern::describe(std::span<const double> open) const {
  RuleOutcome row{.rule = name_of(kind), .kind = kind};
  for_each_value(*this, open, [&](const Parameter& parameter, double value) {
    row.*parameter.key->reported = value / parameter.unfished;
    if (&parameter != &parameters.front()) row.rule += fmt::format(", {}", parameter.key->name);
    row.rule += parameter.is_in_tonnes ? " " + tonnes_text(value) : fmt::format(" {}", value);
  });
  return row;
}

bool is_valid(const HarvestRule& rule) { return rule.kind != RuleKind::ramp || rule.trigger > rule.limit; }

std::vector<RulePattern> rule_patterns(RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  const bool is_usual = Field(harvest.rules).value() == Field(HarvestSettings::usual_rules()).value();
  std::vector<RulePattern> patterns;
  for (const RuleGrid& grid : harvest.tune&& is_usual ? usual_searches() : harvest.rules) {
    for (RulePattern& pattern : expand_grid(grid, result)) patterns.push_back(std::move(pattern));
    if (patterns.size() > most_rules)
      throw input_error("risk.rules has over {}, which is the limit. Compare fewer.",
                        counted(most_rules, "rule"));
  }
  if (harvest.tune) check_searches(patterns);
  return patterns;
}

}  // namespace shoal
