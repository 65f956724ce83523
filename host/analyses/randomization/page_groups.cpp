#include "host/analyses/randomization/page.hpp"
#include "host/analyses/randomization/page_p_values.hpp"

namespace shoal {
namespace {

std::string difference_sentence(const RunResult& result) {
  const GroupDifference& difference = result.group_difference;
  const std::string column = result.settings.group.value_or("");
  if (!difference.not_available.empty())
    return fmt::format("The groups of {} cannot be compared: {}.", column, difference.not_available);
  const double significance = result.settings.scoring.significance;
  const RankedP nominal{difference.p, difference.replicates};
  std::optional<RankedP> calibrated;
  if (result.settings.calibration.calibrate)
    calibrated = {difference.calibrated_p, difference.studies, "study"};
  const std::string subject = fmt::format("{} groups of {}", result.groups.size(), column);
  const std::string evidence = fmt::format("Q = {}; {}", shown(difference.q), p_phrase(nominal, calibrated));
  if (calibrated.value_or(nominal).p <= significance)
    return fmt::format("The {} differ in their minima, each against its own null ({}).", subject, evidence);
  return fmt::format("This does not show that the {} differ in their minima, nor that they are alike ({}).",
                     subject, evidence);
}

}  // namespace

void add_groups(Page& page, const RunResult& result) {
  page.conclusion.push_back(difference_sentence(result));
  TextTable table{"Each group's median minimum"};
  for (const TestedGroup& group : result.groups) {
    const TestedStatistic& minimum = group.statistics.at(statistic::median_minimum);
    table.add({{"group", group.group},
               {"stocks", group.stocks},
               TextCell("fitted", group.fitted_stocks).if_room(),
               {"real", minimum.observed},
               {"unfished mean", minimum.null_mean},
               {"effect", group.effect},
               nominal_p(minimum).cell("nominal P"),
               calibrated_p_cell(minimum.calibrated),
               TextCell("fitted σ", group.sigma.fitted).if_room(),
               TextCell("simulated σ", group.sigma.simulated).if_room()});
  }
  TextTable left_out{"Groups left out"};
  for (const LeftOutGroup& group : result.groups_left_out)
    left_out.add({{"group", group.group}, {"reason", group.reason}});
  page.tables.insert(page.tables.end(), {table, left_out});
  page.notes.emplace_back(
      "A group's effect is the logarithm of its median minimum, less the unfished mean of that.");
  page.method.emplace_back(
      "Each group was also fitted and tested alone. Q is the sum of the squared gaps of the groups' "
      "effects from their weighted mean, in unfished standard deviations, and is ranked as the other "
      "statistics are.");
}

void add_group_figures(Figures& figures, const RunResult& result) {
  constexpr double band_sds = 2;
  const Figure blank{"groups",
                     "Each group's median minimum, against its own unfished series.",
                     {.x_label = "Effect: ln of the median minimum, less its unfished mean", .panels = {{}}}};
  add_row_figures(figures, blank, labels_of(result.groups, &TestedGroup::group),
                  [&](Panel& panel, std::size_t i, double y) {
                    const TestedGroup& group = result.groups[i];
                    const double reach = band_sds * group.effect_sd;
                    panel.segment(-reach, y, reach, y,
                                  {.colour = colour::sky, .legend = "unfished mean ± 2 SD", .size = 3});
                    panel.points({group.effect}, {y}, {colour::red, "real"});
                  });
}

OutputFile groups_file(const RunResult& result) {
  return csv_file("groups.csv", result.settings.group.has_value(), [&result](const TakeRow& take) {
    for (const TestedGroup& group : result.groups) {
      Record row = Field(group).value().record();
      row.erase("statistics");
      take(row);
    }
    for (const LeftOutGroup& group : result.groups_left_out) take(row_of({group}));
  });
}

OutputFile group_statistics_file(const RunResult& result) {
  return csv_file("group_statistics.csv", !result.groups.empty(), [&result](const TakeRow& take) {
    for (const TestedGroup& group : result.groups) {
      for (const TestedStatistic& tested : group.statistics)
        take(row_of({cell("group", group.group), cell("statistic", tested.name), tested}));
    }
  });
}

}  // namespace shoal
