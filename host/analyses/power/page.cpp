#include "shoal/power.hpp"

#include "host/analyses/common/page_words.hpp"
#include "host/analyses/randomization/page_method.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::string nature_words(Nature nature) {
  switch (nature) {
    case Nature::own: return "own null";
    case Nature::walk: return "random walk";
    case Nature::gompertz: return "Gompertz";
    case Nature::production: return "production";
    case Nature::regime: return "regimes";
  }
  SHOAL_UNREACHABLE();
}

std::string world_label(const WorldPower& world) {
  return fmt::format("{}, {}", nature_words(world.nature),
                     world.fishing == Fishing::none ? "unfished" : name_of(world.fishing));
}

/// The range of a rate over the worlds with this kind of fishing, such as "1.0% to 33.0%".
std::string rate_span(const StatisticPower& power, Fishing fishing, double WorldPower::*rate) {
  double lowest = missing;
  double highest = missing;
  for (const WorldPower& world : power.worlds) {
    if (world.fishing != fishing) continue;
    lowest = std::fmin(lowest, world.*rate);
    highest = std::fmax(highest, world.*rate);
  }
  if (!(lowest < highest)) return shown_percent(lowest);
  return fmt::format("{} to {}", shown_percent(lowest), shown_percent(highest));
}

Names power_conclusion(const PowerResult& result) {
  const StatisticPower& minimum = result.statistics.at(statistic::median_minimum);
  const double significance = result.settings.scoring.significance;
  const RankedP worst_case{minimum.worst_case_p, static_cast<std::uint64_t>(result.settings.studies),
                           "study"};
  const char* verdict = minimum.worst_case_p <= significance
                            ? "Their median minimum is lower than any of these unfished worlds explains."
                            : "This does not show that they fell lower than every one of these unfished "
                              "worlds explains, nor that any falls were natural.";
  const auto rates = [&](double WorldPower::*rate) {
    return fmt::format(
        "the test rejects {} of the studies in the unfished worlds. It detects sticky catches in {} of "
        "studies, and a constant harvest rate in {}.",
        rate_span(minimum, Fishing::none, rate), rate_span(minimum, Fishing::sticky, rate),
        rate_span(minimum, Fishing::constant, rate));
  };
  Names conclusion{
      fmt::format("The real stocks have z = {} for the median minimum, and a worst-case P of {}. {}",
                  shown(minimum.z), worst_case.text(), verdict),
      fmt::format("By the nominal P ≤ {}, {}", significance, rates(&WorldPower::rejection_rate))};
  if (present(minimum.critical_z)) {
    conclusion.push_back(fmt::format("By the critical z of {}, {}", shown(minimum.critical_z),
                                     rates(&WorldPower::calibrated_rate)));
  }
  warn_of_few(conclusion, worst_case, significance);
  warn_of_few(conclusion, {.count = result.settings.null.replicates}, significance);
  return conclusion;
}

TextTable worlds_table(const StatisticPower& power, std::uint64_t studies, std::size_t terminal_rows) {
  TextTable table{capitalised(statistic_words(power.name)) + " in each world", terminal_rows};
  for (const WorldPower& world : power.worlds) {
    table.add({{"nature", nature_words(world.nature)},
               {"fishing", world.fishing},
               TextCell("mean", world.mean).if_room(),
               TextCell("mean z", world.z_mean).if_room(),
               TextCell("SD of z", world.z_sd).if_room(),
               {"rejected by nominal P", world.rejection_rate, shown_percent},
               {"95% from", world.rejection_low, shown_percent},
               {"to", world.rejection_high, shown_percent},
               {"rejected by critical z", world.calibrated_rate, shown_percent},
               RankedP{world.calibrated_p, studies}
                   .cell("P of the real stocks")
                   .only_if(world.fishing == Fishing::none)});
  }
  return table;
}

TextTable real_stocks_table(const PowerResult& result) {
  TextTable table{"The real stocks"};
  for (const StatisticPower& power : result.statistics) {
    table.add({{"statistic", statistic_words(power.name)},
               {"real", power.observed},
               {"z", power.z},
               {"critical z", power.critical_z},
               RankedP{power.p, result.real_replicates}.cell("nominal P"),
               RankedP{power.worst_case_p, static_cast<std::uint64_t>(result.settings.studies)}.cell(
                   "worst-case P")});
  }
  return table;
}

Page power_page(const PowerResult& result) {
  const auto studies = static_cast<std::uint64_t>(result.settings.studies);
  const StatisticPower& headline = result.statistics.at(statistic::median_minimum);
  Page page{
      .title =
          fmt::format("Power: {} of {} in each of {}, {}, {} each", counted(result.settings.studies, "study"),
                      counted(result.stocks, "stock"), counted(headline.worlds.size(), "world"),
                      preset_phrase(result.settings), counted(result.settings.null.replicates, "replicate")),
      .conclusion = power_conclusion(result),
      .tables = {worlds_table(headline, studies, headline.worlds.size()), real_stocks_table(result)},
      .notes =
          {"The critical z is the most extreme that any unfished world needs to hold the test's size. "
           "The P of the real stocks is their calibrated P, were that world the truth; the worst case is "
           "the largest. Nature may be unlike all of these worlds."},
      .method = test_method(result.settings)};
  page.method.emplace_back(
      "The test was run on studies from simulated worlds whose truth is known. Nature was the test's own "
      "null, a random walk, Gompertz density dependence, or production with autocorrelated or regime "
      "noise. Fishing was absent, a constant share of the biomass, or sticky: a catch that follows the "
      "stock slowly and late.");
  for (std::size_t index = 1; index < result.statistics.size(); ++index)
    page.tables.push_back(worlds_table(result.statistics[index], studies, TextTable::only_in_report));
  return page;
}

Figures power_figures(const PowerResult& result) {
  constexpr double half_gap = 0.17;  // between the two marks of a row
  constexpr double margin = 0.03;    // keeps a rate of 0 off the axis
  const StatisticPower& headline = result.statistics.at(statistic::median_minimum);
  const Axis worlds{.categories = labels_of(headline.worlds, world_label)};
  Panel rates{.x = {-margin, 1 + margin}, .y = worlds};
  Panel z{.y = worlds};
  rates.vertical_rule(result.settings.scoring.significance, guide("the test's size"));
  for (std::size_t row = 0; row < headline.worlds.size(); ++row) {
    const WorldPower& world = headline.worlds[row];
    const auto y = static_cast<double>(row);
    rates.segment(world.rejection_low, y - half_gap, world.rejection_high, y - half_gap, {colour::orange});
    rates.points({world.rejection_rate}, {y - half_gap}, {colour::orange, "by the nominal P"});
    rates.segment(world.calibrated_low, y + half_gap, world.calibrated_high, y + half_gap, {colour::blue});
    rates.points({world.calibrated_rate}, {y + half_gap},
                 {.colour = colour::blue, .legend = "by the critical z", .symbol = Symbol::square});
    z.segment(world.z_mean - world.z_sd, y, world.z_mean + world.z_sd, y,
              {.colour = colour::sky, .legend = "studies' mean ± SD", .size = 3});
  }
  z.vertical_rule(headline.critical_z, guide("critical z"));
  z.vertical_rule(headline.z, {.colour = colour::red, .legend = "real stocks", .size = 1.4});
  return {{"power",
           "How often the test of the median minimum rejects, with 95% intervals. In an unfished world that "
           "is a false positive, and in a fished one a detection.",
           {.x_label = "Share of studies rejected", .panels = {rates}}},
          {"z-by-world",
           "Where the real stocks lie among the studies of each world.",
           {.x_label = "z of the median minimum", .panels = {z}}}};
}

}  // namespace

Output output_of(const PowerResult& result) {
  const RowSource headline = [&result](const TakeRow& take) {
    for (const Record& world : result.headline_worlds()) take(world);
  };
  const RowSource statistics = [&result](const TakeRow& take) {
    for (const StatisticPower& power : result.statistics) {
      Record row = row_of({cell("statistic", power.name), power});
      row.erase("worlds");
      take(row);
    }
  };
  const RowSource every_statistic = [&result](const TakeRow& take) {
    for (const StatisticPower& power : result.statistics) {
      for (const WorldPower& world : power.worlds) take(row_of({cell("statistic", power.name), world}));
    }
  };
  const bool has_rows = !result.statistics.empty();
  return with_tables(
      presentation_of("power", result, power_page, power_figures),
      {csv_file("worlds.csv", has_rows, headline), csv_file("statistics.csv", has_rows, statistics),
       csv_file("worlds_by_statistic.csv", has_rows, every_statistic), left_out_file(result)});
}

}  // namespace shoal
