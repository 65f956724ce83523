#include "host/analyses/attribution/page.hpp"

#include <set>

#include "host/analyses/attribution/replay.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

TextCell interval_cell(const char* heading, const PriorInterval& interval, TextCell::Format format) {
  return TextCell(heading, interval_ends(interval, format)).only_if(present(interval.median));
}

TextTable assessments_table(const AttributionResult& result) {
  TextTable table{"The assessment's own run without fishing"};
  for (const AssessmentAttribution& row : result.assessments) {
    table.add({{"stock", row.stock},
               {"biomass", row.kind},
               {"low year", row.low_year},
               {"depletion at the low", row.depletion, whole_percent},
               {"fishing's share of the fall", row.fishing_share, whole_percent},
               TextCell("collapses without fishing", row.collapsed_unfished).only_if(row.collapsed)});
  }
  return table;
}

TextTable ranking_table(const AttributionResult& result) {
  TextTable table{"shoal's replay (depletion is biomass over that without fishing)"};
  for (const StockAttribution* row : ranked_stocks(result)) {
    table.add({{"stock", row->stock},
               TextCell("group", row->group).if_room(),
               TextCell("rank", row->rank).only_if(row->rank && result.pooled).if_room(),
               TextCell("rank in group", row->group_rank).only_if(row->group_rank.has_value()).if_room(),
               TextCell("low year", row->low_year).if_room(),
               {"fall", 1 - row->low_biomass / row->peak_biomass, bounded_percent},
               {"fishing's share", row->fishing_share.median, whole_percent},
               interval_cell("90% interval", row->fishing_share, whole_percent),
               {"depletion at low", row->depletion.median, whole_percent},
               interval_cell("90% interval", row->depletion, whole_percent).if_room(),
               TextCell("depletion in last year", row->last_depletion.median, whole_percent).if_room(),
               TextCell("chance of collapse unfished", row->without_fishing.chance, bounded_percent)
                   .only_if(row->collapsed)});
  }
  return table;
}

TextTable scenarios_table(const AttributionResult& result) {
  TextTable table{"The scenario, in the unit of each stock's biomass", result.pooled ? 5U : 1U};
  for (const ScenarioOutcome& row : result.scenarios) {
    table.add({{"stock", row.stock},
               TextCell("from", row.from_year).if_room(),
               {"catch given up", row.catch_given_up, rounded_amount},
               {"biomass gained at the low", row.low_gain.median, rounded_amount},
               interval_cell("90% interval", row.low_gain, rounded_amount).if_room(),
               {"gained in the last year", row.last_gain.median, rounded_amount},
               interval_cell("90% interval", row.last_gain, rounded_amount).if_room(),
               {"chance of collapse", row.collapse.chance, bounded_percent}});
  }
  return table;
}

TextTable groups_table(const AttributionResult& result) {
  TextTable table{"The groups"};
  for (const PooledAttribution& row : result.groups) {
    table.add({{"group", row.group},
               {"stocks", row.stocks},
               {"median share", row.median_fishing_share.median, whole_percent},
               interval_cell("90% interval", row.median_fishing_share, whole_percent).if_room(),
               {"median minimum", row.median_minimum, shown_hundredths},
               {"without fishing", row.unfished_median_minimum.median, shown_hundredths},
               interval_cell("90% interval", row.unfished_median_minimum, shown_hundredths).if_room(),
               {"collapses", row.collapses},
               interval_cell("without fishing (90%)", row.unfished_collapses, shown_year),
               interval_cell("in the scenario (90%)", row.scenario_collapses, shown_year)});
  }
  return table;
}

TextTable assumptions_table(const AttributionResult& result) {
  TextTable table{"The median answers in the lowest and the highest fifth of each assumption's draws",
                  TextTable::only_in_report};
  for (const AssumptionEffect& row : result.assumptions) {
    table.add({{"stock", row.stock},
               {"assumption", Value(assumption_words(row.assumption))},
               {"low value", row.low_value},
               {"high value", row.high_value},
               {"fishing's share if low", row.fishing_share_if_low, whole_percent},
               {"if high", row.fishing_share_if_high, whole_percent},
               {"depletion if low", row.depletion_if_low, whole_percent},
               {"if high", row.depletion_if_high, whole_percent}});
  }
  return table;
}

std::string uniform_prior_words(const NumberOrRange& range) {
  if (range.low == range.high) return fmt::format("fixed at {}", range.low);
  return fmt::format("uniform from {} to {}", range.low, range.high);
}

std::string priors_paragraph(const AttributionSettings& settings) {
  return fmt::format(
      "Each of {} took five parameters from their priors. Natural mortality M was lognormal, around the "
      "given value with a log SD of {}, or otherwise around {} with a log SD of {}. {} Length at capture, as "
      "a share of the asymptotic length, was {}. Steepness was {}. The yearly catch before the record, as a "
      "multiple of the mean of its first three years, was {}. Intervals run from the 5% to the 95% point of "
      "the draws, so they express those priors, and not any error in the biomass or the catch. In trials on "
      "simulated stocks, the interval of fishing's share was too narrow.",
      counted(settings.draws, "draw"), settings.mortality_sd.value_or(given_mortality_log_sd),
      unknown_mortality_prior.median, settings.mortality_sd.value_or(unknown_mortality_prior.log_sd),
      settings.growth
          ? fmt::format("The growth rate K was fixed at {}.", *settings.growth)
          : fmt::format("The ratio of M to the growth rate K was lognormal around {}, with a log SD of {}.",
                        mortality_over_growth_prior.median, mortality_over_growth_prior.log_sd),
      uniform_prior_words(settings.length), uniform_prior_words(settings.steepness),
      uniform_prior_words(settings.earlier_fishing));
}

Names attribution_method(const AttributionResult& result) {
  const bool follows_spawners =
      count_where(result.stocks, [](const StockAttribution& row) { return row.spawner_share < 1; }) > 0;
  Names method{
      fmt::format(
          "The method is shoal's own. Each stock's history was replayed without its catch. The fish that "
          "were caught lived on, died naturally and grew along a von Bertalanffy curve. The larger stock "
          "then had more offspring, along a Beverton-Holt curve of {}, while the good and bad years of the "
          "real record were kept. Predators, competitors and density-dependent growth were ignored.",
          follows_spawners ? "the spawners where their share was given, and otherwise of total biomass"
                           : "total biomass"),
      priors_paragraph(result.settings),
      fmt::format(
          "The low is the year of least biomass, and the peak is the year of most biomass up to the low. "
          "Fishing's share is 1 minus the fall in log biomass without fishing over the real fall, between "
          "those years. A history collapses if it ever goes under {} of the real mean biomass.",
          result.settings.threshold)};
  if (result.pooled) {
    method.push_back(fmt::format(
        "All stocks had the same draws, so that pooling does not average the error of the priors away. The "
        "pooled answers use {} of them, and divide the minimum of each history by that history's own mean.",
        with_commas(std::min<std::size_t>(result.settings.draws, most_pooled_draws))));
  }
  return method;
}

Page attribution_page(const AttributionResult& result) {
  return {.title = fmt::format("Fishing's share of the fall: {}, {}", counted(result.stocks.size(), "stock"),
                               counted(result.settings.draws, "draw")),
          .conclusion = attribution_conclusion(result),
          .tables = {assessments_table(result), ranking_table(result), groups_table(result),
                     scenarios_table(result), assumptions_table(result)},
          .method = attribution_method(result)};
}

/// The row for all the stocks comes first, with an empty group.
OutputFile pooled_file(const AttributionResult& result) {
  return csv_file("pooled.csv", result.pooled || !result.groups.empty(), [&result](const TakeRow& take) {
    if (result.pooled) take(row_of({cell("group", Value()), *result.pooled}));
    for (const PooledAttribution& group : result.groups) take(group);
  });
}

}  // namespace

const StockAttribution& leading_stock(const AttributionResult& result) {
  std::set<std::string_view> assessed;
  for (const AssessmentAttribution& row : result.assessments) assessed.insert(row.stock);
  const auto first = std::ranges::min_element(result.stocks, {}, [&](const StockAttribution& row) {
    return std::tuple(!assessed.contains(row.stock), row.extrapolates, row.low_biomass / row.peak_biomass);
  });
  return result.stocks.at(first - result.stocks.begin());
}

std::vector<const StockAttribution*> ranked_stocks(const AttributionResult& result) {
  std::vector<const StockAttribution*> stocks;
  stocks.reserve(result.stocks.size());
  for (const StockAttribution& row : result.stocks) stocks.push_back(&row);
  return sorted_by(stocks, [](const StockAttribution* row) { return row->rank.value_or(INT32_MAX); });
}

const char* assumption_words(ReplayAssumption assumption) {
  switch (assumption) {
    case ReplayAssumption::mortality: return "natural mortality M";
    case ReplayAssumption::growth: return "the ratio M/K";
    case ReplayAssumption::length: return "relative length at capture";
    case ReplayAssumption::steepness: return "steepness";
    case ReplayAssumption::earlier_fishing: return "relative catch before the record";
  }
  SHOAL_UNREACHABLE();
}

std::string whole_percent(const Value& share) {
  const double percent = 100 * share.number();
  if (!present(percent)) return "n/a";
  // Rounding must not show a small share as 0%.
  if (percent > 0 && percent < 0.5) return "<1%";
  return fmt::format("{}%", std::llround(percent));
}

std::string bounded_percent(const Value& share) {
  return share.number() >= 0.995 && share.number() < 1 ? ">99%" : whole_percent(share);
}

std::string rounded_amount(const Value& amount) {
  const double size = std::abs(amount.number());
  if (!(size >= 1000)) return shown(amount.number());
  const double step = std::pow(10, std::floor(std::log10(size)) - 2);
  return shown(step * std::round(amount.number() / step));
}

std::string interval_ends(const PriorInterval& interval, TextCell::Format format) {
  const std::string lower = format(interval.lower);
  const std::string upper = format(interval.upper);
  return lower == upper ? lower : lower + " to " + upper;
}

Output output_of(const AttributionResult& result) {
  return with_tables(
      presentation_of("attribute", result, attribution_page, attribution_figures),
      {csv_file("stocks.csv", result.stocks), csv_file("years.csv", result.years),
       csv_file("assessments.csv", result.assessments), csv_file("scenarios.csv", result.scenarios),
       pooled_file(result), csv_file("assumptions.csv", result.assumptions), left_out_file(result)});
}

}  // namespace shoal
