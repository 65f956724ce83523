#include "host/analyses/sweep/page.hpp"
#include "host/analyses/randomization/page_method.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/analyses/sweep/influence.hpp"
#include "host/report/presentation.hpp"
#include "host/report/settings_text.hpp"
#include "host/report/words.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal {
namespace {

/// `statistics` is empty for a point that did not run.
void add_point(TextTable& table, const Record& settings, const std::vector<TestedStatistic>& statistics,
               const std::string& reason) {
  std::vector<TextCell> cells;
  for (const auto& [axis, value] : settings) cells.emplace_back(axis, value, plainly_written);
  for (const auto& [index, heading] : {std::pair(statistic::median_minimum, "unfished median minimum"),
                                       std::pair(statistic::share_collapsed, "unfished share collapsed")}) {
    const bool ran = !statistics.empty();
    const TestedStatistic tested = ran ? statistics.at(index) : TestedStatistic();
    cells.push_back(TextCell(heading, tested.null_mean).only_if(ran));
    cells.push_back(nominal_p(tested).cell("nominal P").only_if(ran));
    cells.push_back(calibrated_p_cell(tested.calibrated));
  }
  cells.emplace_back("why it did not run", reason);
  table.add(cells);
}

std::string sweep_size(std::size_t points, std::size_t simulations) {
  return fmt::format("{} in {}", counted(points, "point"), counted(simulations, "simulation"));
}

Page preview_page(const SweepPreview& preview) {
  TextTable points{"Points"};
  for (const PlannedPoint& point : preview.points) add_point(points, point.settings, {}, point.reason);
  const std::string where = preview.ran_on.backend == "cuda" ? counted(preview.ran_on.devices.size(), "GPU")
                                                             : counted(preview.ran_on.threads, "thread");
  return {.title = "Sweep, not run: " + sweep_size(preview.points.size(), preview.simulations),
          .conclusion = {fmt::format("A timed sample suggests {} here, on {}.",
                                     shown_duration(preview.estimated_seconds), where)},
          .tables = {points}};
}

std::string influence_sentence(const SweepResult& result) {
  // A difference in z of this size is far below its Monte Carlo error.
  constexpr double negligible = 1e-9;
  const auto moves = [](const AxisInfluence& row) {
    return row.median_minimum.z_range > negligible || row.share_collapsed.z_range > negligible;
  };
  Names unused;
  for (const AxisInfluence& row : result.influence) {
    if (!moves(row)) unused.push_back(row.axis);
  }
  Names sentences;
  if (result.influence.size() > 1 && moves(result.influence.front()))
    sentences.push_back(
        fmt::format("The axis that moves the answer most is {}.", result.influence.front().axis));
  if (!unused.empty()) {
    sentences.push_back(
        fmt::format("Neither z moves with {}, so agreement along {} is no sign of robustness.",
                    in_words(unused), agreeing(unused.size(), "it", "them")));
  }
  return joined(sentences, " ");
}

/// The P of the point that has the fewest replicates or studies.
RankedP coarsest_p(const SweepResult& result) {
  std::optional<RankedP> coarsest;
  for (const SweepPoint& point : result.points) {
    if (point.statistics.empty()) continue;
    const RankedP own = deciding_p(point.statistics.at(statistic::median_minimum));
    if (!coarsest || own.count < coarsest->count) coarsest = own;
  }
  return coarsest.value_or(RankedP());
}

Names sweep_conclusion(const SweepResult& result) {
  const double significance = result.settings.scoring.significance;
  const CalibrationSettings& calibration = result.settings.calibration;
  Names conclusion;
  for (const auto& [index, claim] :
       {std::pair(statistic::median_minimum, "The real stocks' median minimum is lower"),
        std::pair(statistic::share_collapsed, "More of them collapsed")}) {
    const Values p = present_values(best_p_values(result.points, index));
    if (p.empty()) continue;
    const int rejecting = count_where(p, [&](double each) { return each <= significance; });
    conclusion.push_back(
        fmt::format("{} than natural variability explains at {} of {} ({} ≤ {}); the largest P is {}.", claim,
                    with_commas(rejecting), counted(p.size(), "point"), kind_of_p(calibration), significance,
                    shown_p(quantile(p, 1))));
  }
  if (result.failed_points > 0)
    conclusion.push_back(
        fmt::format("That leaves out {} that could not run.", counted(result.failed_points, "point")));
  if (quantile(present_values(best_p_values(result.points, statistic::median_minimum)), 1) > significance)
    conclusion.emplace_back("Where P is larger, that does not show that the falls were natural.");
  if (const std::string sentence = influence_sentence(result); !sentence.empty())
    conclusion.push_back(sentence);
  warn_of_few(conclusion, coarsest_p(result), significance);
  if (!calibration.calibrate) {
    conclusion.push_back(fmt::format(
        "A tight filter makes a nominal P too small and a loose one too large, so compare points with {}.",
        option("--calibrate")));
  }
  return conclusion;
}

/// For each level of each axis, at how many of its points the calibrated P is significant.
TextTable significant_points_table(const SweepResult& result) {
  const double significance = result.settings.scoring.significance;
  const Values minimum_p = best_p_values(result.points, statistic::median_minimum);
  const Values collapsed_p = best_p_values(result.points, statistic::share_collapsed);
  TextTable table{fmt::format("Points with a calibrated P ≤ {}", significance), 40};
  for (const AxisInfluence& row : result.influence) {
    const AxisLevels levels = axis_levels(result, row.axis);
    const auto count_significant = [&](const Values& p, std::size_t level) {
      std::size_t tested = 0;
      std::size_t significant = 0;
      for (std::size_t point = 0; point < p.size(); ++point) {
        if (levels.level_of_point[point] != level) continue;
        if (present(p[point])) ++tested;
        if (p[point] <= significance) ++significant;
      }
      return fmt::format("{} of {}", significant, tested);
    };
    for (std::size_t level = 0; level < levels.labels.size(); ++level) {
      table.add({{"axis", row.axis},
                 {"level", levels.labels[level]},
                 {"median minimum", count_significant(minimum_p, level)},
                 {"share collapsed", count_significant(collapsed_p, level)}});
    }
  }
  return table;
}

Names sweep_method(const SweepResult& result) {
  Names axes;
  for (const std::string& key : result.plan.varied())
    axes.push_back(fmt::format("`{}` ({})", key, find_setting(key, "the plan").setting.meaning));
  Names method{
      fmt::format("The test was repeated over {}, with the same random numbers at every point. Apart from "
                  "those settings it was as follows.",
                  in_words(axes, axes.size()))};
  for (const std::string& paragraph : test_method(result.settings, result.settings.calibration))
    method.push_back(paragraph);
  return method;
}

Page sweep_page(const SweepResult& result) {
  constexpr std::size_t most_terminal_points = 24;
  TextTable influence{"How far each axis moves the answer"};
  for (const AxisInfluence& row : result.influence) {
    influence.add({{"axis", row.axis},
                   {"median minimum: z", row.median_minimum.z_range},
                   {"unfished mean", row.median_minimum.null_range},
                   {"calibrated P", row.median_minimum.calibrated_p_range, shown_p},
                   {"share collapsed: z", row.share_collapsed.z_range},
                   {"unfished mean", row.share_collapsed.null_range},
                   {"calibrated P", row.share_collapsed.calibrated_p_range, shown_p}});
  }
  TextTable points{"Points", result.points.size() <= most_terminal_points ? most_terminal_points
                                                                          : TextTable::only_in_report};
  for (const SweepPoint& point : result.points)
    add_point(points, point.settings, point.statistics, point.reason);
  const CalibrationSettings& calibration = result.settings.calibration;
  return {
      .title =
          fmt::format("Sensitivity sweep: {}{}", sweep_size(result.points.size(), result.simulations),
                      result.plan.axes.contains("preset") ? "" : ", from " + preset_phrase(result.settings)),
      .conclusion = sweep_conclusion(result),
      .tables = {calibration.calibrate ? significant_points_table(result) : TextTable(), influence, points},
      .notes =
          {"Each figure of influence is the gap between the means of an axis's highest and lowest level.",
           p_note(calibration)},
      .method = sweep_method(result)};
}

/// A row for each statistic of each point.
OutputFile points_file(const std::vector<SweepPoint>& points) {
  return csv_file("points.csv", !points.empty(), [&points](const TakeRow& take) {
    for (std::size_t index = 0; index < points.size(); ++index) {
      const SweepPoint& point = points[index];
      const Record start = row_of({cell("point", index), point.settings});
      if (!point.reason.empty()) take(row_of({start, cell("reason", point.reason)}));
      for (const TestedStatistic& tested : point.statistics) {
        Record fields =
            row_of({cell("statistic", tested.name), tested, cell("replicates_used", tested.replicates)});
        fields.erase("replicates");  // An axis may have a column of this name.
        take(row_of({start, fields, point.sigma}));
      }
    }
  });
}

std::string plan_table(const char* name, const Record& axes) {
  std::string text = axes.empty() ? "" : fmt::format("\n[{}]\n", name);
  for (const auto& [key, values] : axes) text += fmt::format("\"{}\" = {}\n", key, written(values));
  return text;
}

}  // namespace

Output output_of(const SweepResult& result) {
  Presentation presentation = presentation_of("sweep", result, sweep_page, sweep_figures);
  presentation.repeat = [&result](Record settings) {
    // Under a preset axis, spelling out the base preset's own values would hold them fixed.
    for (const std::string& key : result.from_preset) settings.erase(key);
    return settings_toml(settings) + plan_table("axes", result.plan.axes) +
           plan_table("ranges", result.plan.ranges);
  };
  return with_tables(presentation, {csv_file("influence.csv", result.influence), left_out_file(result),
                                    points_file(result.points)});
}

Output output_of(const SweepPreview& result) {
  return Output(presentation_of("sweep", result, preview_page));
}

}  // namespace shoal
