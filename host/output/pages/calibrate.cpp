#include "shoal/calibrate.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

Page calibrate_page(const CalibrateResult& result) {
  const CalibratedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  const double significance = result.settings.scoring.significance;
  const char* verdict = minimum.calibrated_p <= significance
                            ? "they fell lower than natural variability explains"
                            : "this does not show that they fell lower than natural variability explains";
  TextTable table;
  for (const CalibratedStatistic& row : result.statistics) {
    table.add({{"statistic", row.name},
               {"false positives", row.false_positive_rate, shown_percent},
               {"95% from", row.false_positive_low, shown_percent},
               {"to", row.false_positive_high, shown_percent},
               {"real z", row.z},
               {"nominal P", row.p, shown_p},
               {"calibrated P", row.calibrated_p, shown_p}});
  }
  return {
      .title = fmt::format("Calibration: {} unfished studies of {}, preset {}, {} each",
                           with_commas(result.studies), counted(result.stocks, "stock"),
                           name_of(result.settings.null.fit.preset),
                           counted(result.settings.null.replicates, "replicate")),
      .conclusion =
          {fmt::format(
               "At P ≤ {}, the test of median_minimum rejects {} of the studies, although none was fished.",
               significance, shown_percent(minimum.false_positive_rate)),
           fmt::format("Allowing for that, the real stocks have a calibrated P of {}: {}.",
                       shown_p(minimum.calibrated_p), verdict)},
      .tables = {table},
      .notes = {"This takes the null that was fitted to the real stocks as the truth; `shoal power` tries "
                "other truths."}};
}

Figures calibrate_figures(const CalibrateResult& result) {
  Chart chart{
      .x_label = "Nominal P", .y_label = "Share of unfished studies", .columns = 2, .panel_height = 70};
  for (const auto& [name, shares] : result.p_shares) {
    const double width = 1 / static_cast<double>(shares.size());
    Panel& panel = chart.panels.emplace_back(Panel{.title = name, .x = {0, 1}});
    panel.bars(0, width, shares, {colour::sky, "studies"});
    panel.horizontal_rule(width, {.colour = colour::red, .legend = "if P were exact", .dashed = true});
  }
  return {{"p-distribution",
           "The P values of studies that were never fished. A tall first bar means too many false positives.",
           chart}};
}

}  // namespace

Output output_of(const CalibrateResult& result) {
  return with_tables(presentation_of("calibrate", result, calibrate_page, calibrate_figures),
                     {csv_file("statistics.csv", result.statistics, "statistic"),
                      csv_file("studies.csv", result.study_tests), left_out_file(result)});
}

}  // namespace shoal
