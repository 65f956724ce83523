#include "shoal/calibrate.hpp"

#include "host/analyses/common/page_words.hpp"
#include "host/analyses/randomization/page_method.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

Names calibrate_conclusion(const CalibrateResult& result) {
  const CalibratedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  const double significance = result.settings.scoring.significance;
  const RankedP calibrated{minimum.calibrated_p, minimum.studies, "study"};
  const RankedP nominal{minimum.p, result.settings.null.replicates};
  Names conclusion;
  if (nominal.can_reach(significance) && present(minimum.false_positive_rate)) {
    conclusion.push_back(
        fmt::format("At P ≤ {}, the test of the median minimum rejects {} of the studies (95% interval {} to "
                    "{}), although none was fished.",
                    significance, shown_percent(minimum.false_positive_rate),
                    shown_percent(minimum.false_positive_low), shown_percent(minimum.false_positive_high)));
  }
  const char* verdict =
      calibrated.p <= significance
          ? "Their median minimum is lower than natural variability explains, under this null."
          : "This shows neither that they fell lower than natural variability explains, nor that any falls "
            "were natural.";
  conclusion.push_back(
      present(calibrated.p)
          ? fmt::format("The real stocks have a calibrated P of {}. {}", calibrated.text(), verdict)
          : "No conclusion can be drawn, since no calibrated P could be had.");
  warn_of_few(conclusion, calibrated, significance);
  warn_of_few(conclusion, nominal, significance);
  return conclusion;
}

Page calibrate_page(const CalibrateResult& result) {
  const std::uint64_t replicates = result.settings.null.replicates;
  TextTable table{"How often each test rejects unfished studies, and the real stocks' P"};
  for (const CalibratedStatistic& row : result.statistics) {
    table.add({{"statistic", statistic_words(row.name)},
               {"false positives", row.false_positive_rate, shown_percent},
               {"95% from", row.false_positive_low, shown_percent},
               {"to", row.false_positive_high, shown_percent},
               TextCell("real z", row.z).if_room(),
               RankedP{row.p, replicates}.cell("nominal P"),
               RankedP{row.calibrated_p, row.studies}.cell("calibrated P")});
  }
  Page page{.title = fmt::format("Calibration: {} of {}, {}, {} each",
                                 counted(result.studies, "unfished study"), counted(result.stocks, "stock"),
                                 preset_phrase(result.settings), counted(replicates, "replicate")),
            .conclusion = calibrate_conclusion(result),
            .tables = {table},
            .notes = {"This takes the null that was fitted to the real stocks as the truth; " +
                      command_line("power") + " tests other operating models."},
            .method = test_method(result.settings)};
  page.method.push_back(calibration_method(result.studies, replicates));
  return page;
}

Figures calibrate_figures(const CalibrateResult& result) {
  Chart chart{
      .x_label = "Nominal P", .y_label = "Share of unfished studies", .columns = 2, .panel_height = 70};
  for (const auto& [name, shares] : result.p_shares) {
    const double width = 1 / static_cast<double>(shares.size());
    Panel& panel = chart.panels.emplace_back(Panel{.title = capitalised(statistic_words(name)), .x = {0, 1}});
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
