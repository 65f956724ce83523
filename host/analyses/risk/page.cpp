#include "host/analyses/risk/page.hpp"
#include "host/analyses/randomization/page_method.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

std::string risk_subject(const RiskResult& result) {
  if (result.stock) return StockNames(result).in_full(*result.stock);
  return result.settings.null.fixed.sigma ? "fixed parameters"
                                          : counted(result.fitted_stocks, "fitted stock") + " pooled";
}

TextTable overview_table(const RiskResult& result) {
  constexpr std::size_t most_terminal_rules = 40;
  TextTable table{
      fmt::format("Mean yearly catch ({}) and risk of collapse, at each steepness", risk_unit(result)),
      most_terminal_rules};
  for (std::size_t rule = 0; rule < result.rules.size(); ++rule) {
    std::vector<TextCell> cells{{"rule", result.rules[rule].rule}};
    for (const SteepnessOutcome& outcome : result.by_steepness) {
      const RuleOutcome& row = outcome.rules.at(rule);
      cells.emplace_back(fmt::format("catch at {}", outcome.steepness), catch_of(row));
      cells.emplace_back(fmt::format("risk at {}", outcome.steepness), risk_of(row), shown_percent);
    }
    table.add(cells);
  }
  return table;
}

TextTable detail_table(const SteepnessOutcome& outcome, double unit) {
  TextTable table{fmt::format("Steepness {}", outcome.steepness), TextTable::only_in_report};
  for (const RuleOutcome& row : outcome.rules) {
    table.add({{"rule", row.rule},
               {"mean catch", catch_of(row)},
               {"mean change in catch between years", row.catch_variation.mean * unit},
               {"years closed", row.share_closed.mean, shown_percent},
               {"mean lowest biomass", row.minimum_biomass.mean * unit},
               {"risk of collapse", risk_of(row), shown_percent},
               {"standard error of the risk", row.collapse_risk.error, shown_percent},
               {"risk beyond the first rule's", row.collapse_risk.difference, shown_percent},
               {"standard error of that", row.collapse_risk.difference_error, shown_percent},
               {"on the frontier", row.on_frontier}});
  }
  return table;
}

Names risk_notes(const RiskResult& result) {
  Names notes{
      fmt::format("Risk is the chance of ever being below {} of unfished biomass in {}. A rule's limit and "
                  "trigger are shares of that biomass too.",
                  result.settings.harvest.threshold, risk_period(result))};
  if (!result.scale) return notes;
  const StockScale& scale = *result.scale;
  notes.push_back(clean_text(fmt::format("Unfished biomass is estimated as {} {}",
                                         shown(scale.unfished_biomass), scale.unit)) +
                  ", from the stock's mean production, and is the same at every steepness.");
  if (scale.biomass_kind != BiomassKind::total) {
    notes.push_back(
        fmt::format("The stock's biomass is of the kind \"{}\", not total, so a catch here is a share of "
                    "that and no landed weight.",
                    name_of(scale.biomass_kind)));
  }
  return notes;
}

Names risk_method(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  return {
      "Rules ran forward on series of the production model of Essington et al. (2015). " +
          null_method(result.settings.null, result.stock.has_value()),
      fmt::format("Under a steepness h, each year's production was multiplied by Beverton and Holt's "
                  "curve, 4hB / (1 − h + (5h − 1)B), where B is biomass over its unfished level. The "
                  "manager saw the biomass of {} before, with a lognormal error of log SD {}, and the "
                  "quota was caught up to {:g}% of what was there. Every rule met the same production and "
                  "the same errors. {}",
                  counted(harvest.lag, "year"), harvest.observation_sd, 100 * harvest.max_take,
                  harvest.projection
                      ? "Each series began at the stock's present biomass."
                      : fmt::format("Each series began unfished, and its last {} years were judged.",
                                    harvest.horizon))};
}

Page risk_page(const RiskResult& result) {
  Page page{.title = fmt::format("Harvest rules{}: {}, {}, {}",
                                 result.settings.harvest.projection ? ", projected" : "",
                                 risk_subject(result), preset_phrase(result.settings),
                                 counted(result.settings.null.replicates, "series")),
            .conclusion = risk_conclusion(result),
            .tables = {overview_table(result)},
            .notes = risk_notes(result),
            .method = risk_method(result)};
  for (const SteepnessOutcome& outcome : result.by_steepness)
    page.tables.push_back(detail_table(outcome, result.unfished_biomass()));
  return page;
}

OutputFile steepness_file(const RiskResult& result) {
  return csv_file("rules_by_steepness.csv", !result.by_steepness.empty(), [&result](const TakeRow& take) {
    for (const SteepnessOutcome& outcome : result.by_steepness) {
      for (const RuleOutcome& rule : outcome.rules)
        take(row_of({cell("steepness", outcome.steepness), rule}));
    }
  });
}

void take_fan(const RuleCourse& course, const char* quantity, const Fan& fan, const TakeRow& take) {
  for (int t = 0; t < std::ssize(fan.median); ++t) {
    take(Record{{{"rule", course.rule},
                 {"steepness", course.steepness},
                 {"quantity", quantity},
                 {"year", course.first_year + t},
                 {"low", fan.low.at(t)},
                 {"lower_quartile", fan.lower_quartile.at(t)},
                 {"median", fan.median.at(t)},
                 {"upper_quartile", fan.upper_quartile.at(t)},
                 {"high", fan.high.at(t)}}});
  }
}

OutputFile courses_file(const RiskResult& result) {
  return csv_file("courses.csv", !result.courses.empty(), [&result](const TakeRow& take) {
    for (const RuleCourse& course : result.courses) {
      take_fan(course, "biomass", course.biomass, take);
      take_fan(course, "catch", course.catches, take);
    }
  });
}

}  // namespace

std::string risk_unit(const RiskResult& result) {
  if (!result.scale) return "share of unfished biomass";
  return result.scale->unit.empty() ? "the input's unit" : result.scale->unit;
}

std::string risk_period(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  return harvest.projection ? fmt::format("the next {} years", *harvest.projection)
                            : counted(harvest.horizon, "year");
}

Output output_of(const RiskResult& result) {
  return with_tables(presentation_of("risk", result, risk_page, risk_figures),
                     {csv_file("rules.csv", result.rules), steepness_file(result), courses_file(result),
                      left_out_file(result)});
}

}  // namespace shoal
