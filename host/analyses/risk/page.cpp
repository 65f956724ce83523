#include "host/analyses/risk/page.hpp"
#include "host/report/presentation.hpp"
#include "host/report/stock_names.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

std::string risk_subject(const RiskResult& result) {
  if (!result.life_table.empty())
    return fmt::format("a stock of ages {} to {}+", result.life_table.front().age,
                       result.life_table.back().age);
  const std::string preset = ", " + preset_phrase(result.settings);
  if (result.stock) return StockNames(result).in_full(*result.stock) + preset;
  if (result.settings.null.fixed.sigma) return "fixed parameters" + preset;
  return counted(result.fitted_stocks, "fitted stock") + " pooled" + preset;
}

std::string risk_definition(const RiskResult& result) {
  const std::string threshold = fmt::format("{:.3g}", result.threshold());
  switch (result.settings.harvest.measure) {
    case RiskMeasure::ever:
      return fmt::format("the chance of ever being below {} of unfished biomass in {}", threshold,
                         risk_period(result));
    case RiskMeasure::mean_year:
      return fmt::format("the yearly chance of being below {} of unfished biomass, averaged over {}",
                         threshold, risk_period(result));
    case RiskMeasure::worst_year:
      return fmt::format("the greatest yearly chance of being below {} of unfished biomass in {}", threshold,
                         risk_period(result));
  }
  SHOAL_UNREACHABLE();
}

Names risk_notes(const RiskResult& result) {
  Names notes{fmt::format(
      "Risk is {}. A rule's biomass and quota are shares of that biomass too, unless they have a unit.",
      risk_definition(result))};
  if (result.recruitment && result.recruitment->fitted_years > 0) {
    notes.push_back(fmt::format(
        "Log recruitment has {}, from {} and any `fixed` setting. These are taken as exact.",
        variability_words(*result.recruitment), counted(result.recruitment->fitted_years, "year")));
  }
  if (!result.scale) return notes;
  const StockScale& scale = *result.scale;
  const std::string unfished = clean_text(fmt::format("{} {}", shown(scale.unfished_biomass), scale.unit));
  if (result.settings.harvest.unfished_biomass) {
    notes.push_back(
        fmt::format("Unfished biomass was given as {}, and is the same at every steepness.", unfished));
  } else {
    notes.push_back(fmt::format(
        "Unfished biomass is estimated as {}, from the stock's {}, and is the same at every steepness.",
        unfished, result.life_table.empty() ? "mean production" : "numbers at age and its depletion"));
  }
  if (scale.biomass_kind != BiomassKind::total) {
    notes.push_back(
        fmt::format("The stock's biomass is of the kind \"{}\", not total, so a catch here is a share of "
                    "that and no landed weight.",
                    name_of(scale.biomass_kind)));
  }
  return notes;
}

Page risk_page(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  return {.title = fmt::format("Harvest rules{}{}: {}, {}", harvest.tune ? ", tuned" : "",
                               harvest.projection ? ", projected" : "", risk_subject(result),
                               counted(result.settings.null.replicates, "series")),
          .conclusion = risk_conclusion(result),
          .tables = risk_tables(result),
          .notes = risk_notes(result),
          .method = risk_method(result)};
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

OutputFile futures_file(const RiskResult& result) {
  const bool has_futures = !result.courses.empty() && !result.courses.front().futures.empty();
  return csv_file("futures.csv", has_futures, [&result](const TakeRow& take) {
    for (const RuleCourse& course : result.courses) {
      for (int series = 0; series < std::ssize(course.futures); ++series) {
        const SingleFuture& future = course.futures[series];
        for (int t = 0; t < std::ssize(future.biomass); ++t) {
          take(Record{{{"rule", course.rule},
                       {"steepness", course.steepness},
                       {"series", series + 1},
                       {"year", course.first_year + t},
                       {"biomass", future.biomass[t]},
                       {"catch", future.catches.at(t)}}});
        }
      }
    }
  });
}

}  // namespace

std::string risk_label(const RiskResult& result) {
  switch (result.settings.harvest.measure) {
    case RiskMeasure::ever: return "Chance of collapse in " + risk_period(result);
    case RiskMeasure::mean_year: return "Mean yearly chance of being below the threshold";
    case RiskMeasure::worst_year: return "Greatest yearly chance of being below the threshold";
  }
  SHOAL_UNREACHABLE();
}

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
  return with_tables(
      presentation_of("risk", result, risk_page, risk_figures),
      {csv_file("rules.csv", result.rules), steepness_file(result), courses_file(result),
       futures_file(result), csv_file("frontier.csv", result.frontier), left_out_file(result)});
}

}  // namespace shoal
