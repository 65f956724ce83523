#include "host/analyses/risk/page.hpp"

namespace shoal {
namespace {

/// Every rule, or of many rules an even sample of the frontier, with the recommended one.
std::vector<std::size_t> overview_rules(const RiskResult& result) {
  const bool shows_all = result.rules.size() <= most_shown_rules || result.frontier.empty();
  std::set<std::string> chosen{featured_rule(result).value_or("")};
  const std::size_t stride = result.frontier.size() / (most_shown_rules / 2) + 1;
  for (std::size_t i = 0; i < result.frontier.size(); i += stride) chosen.insert(result.frontier[i].rule);
  std::vector<std::size_t> rules;
  for (std::size_t rule = 0; rule < result.rules.size(); ++rule) {
    if (shows_all || chosen.contains(result.rules[rule].rule)) rules.push_back(rule);
  }
  return rules;
}

TextTable overview_table(const RiskResult& result) {
  const std::vector<std::size_t> rules = overview_rules(result);
  TextTable table{
      fmt::format("Mean yearly catch ({}) and risk of collapse, at each steepness", risk_unit(result)),
      most_shown_rules};
  if (rules.size() < result.rules.size())
    table.title += fmt::format(", for {} of the {}, from along the frontier", rules.size(),
                               counted(result.rules.size(), "rule"));
  for (const std::size_t rule : rules) {
    std::vector<TextCell> cells{{"rule", result.rules[rule].rule}};
    for (const SteepnessOutcome& outcome : result.by_steepness) {
      const RuleOutcome& row = outcome.rules.at(rule);
      cells.emplace_back(fmt::format("catch at {}", outcome.steepness), catch_of(row));
      cells.emplace_back(fmt::format("risk at {}", outcome.steepness), risk_of(row, result), shown_percent);
    }
    cells.emplace_back("next quota", result.rules[rule].next_quota * result.unfished_biomass());
    table.add(cells);
  }
  return table;
}

/// One rule's measures, with a column for each steepness.
TextTable performance_table(const RiskResult& result, const std::string& name) {
  TextTable table{fmt::format("Performance of \"{}\" (catch and biomass: {})", name, risk_unit(result))};
  const auto add = [&](const char* label, TextCell::Format format,
                       const std::function<double(const RuleOutcome&)>& of) {
    std::vector<TextCell> cells{{"measure", std::string(label)}};
    for (const SteepnessOutcome& outcome : result.by_steepness)
      cells.emplace_back(fmt::format("steepness {}", outcome.steepness), of(rule_named(outcome, name)),
                         format);
    if (present(cells.back().value.number())) table.add(cells);
  };
  const auto mean_of = [](PairedMean RuleOutcome::*measure, double unit = 1) {
    return [=](const RuleOutcome& rule) { return (rule.*measure).mean * unit; };
  };
  const double unit = result.unfished_biomass();
  add("mean catch", shown, catch_of);
  add("mean change in catch between years", shown, mean_of(&RuleOutcome::catch_variation, unit));
  add("years closed", shown_percent, mean_of(&RuleOutcome::share_closed));
  add("mean longest closure, years", shown, mean_of(&RuleOutcome::longest_closure));
  add("mean biomass", shown, mean_of(&RuleOutcome::mean_biomass, unit));
  add("mean lowest biomass", shown, mean_of(&RuleOutcome::minimum_biomass, unit));
  add("risk in the mean year (ICES 1)", shown_percent, mean_of(&RuleOutcome::share_below));
  add("risk in any year (ICES 2)", shown_percent, mean_of(&RuleOutcome::collapse_risk));
  add("risk in the worst year (ICES 3)", shown_percent, &RuleOutcome::worst_year_risk);
  return table;
}

TextTable detail_table(const SteepnessOutcome& outcome, const RiskResult& result) {
  const double unit = result.unfished_biomass();
  const RiskMeasure measure = result.settings.harvest.measure;
  TextTable table{fmt::format("Steepness {}", outcome.steepness), TextTable::only_in_report};
  for (const RuleOutcome& row : outcome.rules) {
    // The worst year differs between rules, so that risk has no paired difference.
    PairedMean paired = measure == RiskMeasure::ever ? row.collapse_risk : row.share_below;
    if (measure == RiskMeasure::worst_year) paired = {};
    table.add({{"rule", row.rule},
               {"mean catch", catch_of(row)},
               {"mean change in catch between years", row.catch_variation.mean * unit},
               {"years closed", row.share_closed.mean, shown_percent},
               {"mean longest closure, years", row.longest_closure.mean},
               {"mean biomass", row.mean_biomass.mean * unit},
               {"mean lowest biomass", row.minimum_biomass.mean * unit},
               {"risk of collapse", row.risk(measure), shown_percent},
               {"standard error of the risk", row.risk_error(measure), shown_percent},
               {"added risk", paired.difference, shown_percent},
               {"standard error of that", paired.difference_error, shown_percent},
               {"on the frontier", row.on_frontier}});
  }
  return table;
}

TextTable life_table(const RiskResult& result) {
  TextTable table{"The life table; its last age is a plus group", TextTable::only_in_report};
  for (const LifeTableRow& row : result.life_table) {
    table.add({{"age", row.age},
               {"weight", row.weight},
               {"maturity", row.maturity},
               {"selectivity", row.selectivity},
               {"natural mortality", row.mortality},
               {"numbers", row.numbers}});
  }
  return table;
}

}  // namespace

std::vector<TextTable> risk_tables(const RiskResult& result) {
  std::vector<TextTable> tables{overview_table(result)};
  if (const auto name = featured_rule(result)) tables.push_back(performance_table(result, *name));
  for (const SteepnessOutcome& outcome : result.by_steepness) tables.push_back(detail_table(outcome, result));
  if (!result.life_table.empty()) tables.push_back(life_table(result));
  return tables;
}

}  // namespace shoal
