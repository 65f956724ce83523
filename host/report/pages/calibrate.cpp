#include "host/report/pages/pages.hpp"

namespace shoal {

Page calibrate_page(const Json& summary) {
  const Json& minimum = summary["statistics"]["median_minimum"];
  const double significance = number(summary["config"]["significance"]);
  return {
      fmt::format("Calibration: {} unfished studies of {}, preset {}, {} each",
                  with_commas(summary["studies"].get<std::uint64_t>()), counted(summary["stocks"], "stock"),
                  text(summary["preset"]), counted(summary["replicates"], "replicate")),
      {fmt::format(
           "At P ≤ {}, the test of median_minimum rejects {} of the studies, although none was fished.",
           significance, shown_percent(minimum["false_positive_rate"])),
       fmt::format("Allowing for that, the real stocks have a calibrated P of {}: {}.",
                   shown_p(minimum["calibrated_p"]),
                   number(minimum["calibrated_p"]) <= significance
                       ? "they fell lower than natural variability explains"
                       : "this does not show that they fell lower than natural variability explains")},
      {{"",
        named_rows(summary["statistics"], "statistic"),
        {{"statistic", "statistic"},
         {"false_positive_rate", "false positives", shown_percent},
         {"false_positive_low", "95% from", shown_percent},
         {"false_positive_high", "to", shown_percent},
         {"z", "real z"},
         {"p", "nominal P", shown_p},
         {"calibrated_p", "calibrated P", shown_p}}}},
      {"This takes the null that was fitted to the real stocks as the truth."}};
}

Figures calibrate_figures(const Json& /*summary*/, const Json& data) {
  Chart chart{"Nominal P", "Share of unfished studies", {}, 2, 70};
  for (const auto& entry : data["p_shares"].items()) {
    const Values shares = numbers(entry.value());
    const double width = 1 / static_cast<double>(shares.size());
    Panel& panel = chart.panels.emplace_back(Panel{entry.key(), {0, 1}});
    panel.bars(0, width, shares, {colour::sky, "studies"});
    panel.horizontal_rule(width, {colour::red, "if P were exact", true});
  }
  return {{"p-distribution",
           "The P values of studies that were never fished. A tall first bar means too many false positives.",
           chart}};
}

}  // namespace shoal
