#include "host/output/pages/p_wording.hpp"
#include "host/output/pages/run_parts.hpp"

namespace shoal {
namespace {

Names per_stock_conclusion(const RunResult& result) {
  const CalibrationSettings& calibration = result.settings.calibration;
  const double significance = result.settings.scoring.significance;
  std::size_t tested = 0;
  std::size_t lower = 0;
  std::size_t lower_when_adjusted = 0;
  for (const StockTest& row : result.per_stock) {
    const double p = row.calibrated ? row.calibrated->calibrated_p : row.p;
    const double adjusted = row.calibrated ? row.calibrated_p_adjusted : row.p_adjusted;
    if (present(p)) ++tested;
    if (p <= significance) ++lower;
    if (adjusted <= significance) ++lower_when_adjusted;
  }
  Names conclusion{fmt::format(
      "Of {} tested, {} fell lower than their own natural variability explains ({} ≤ {}), and {} after the "
      "Benjamini-Hochberg adjustment.",
      counted(tested, "stock"), lower, kind_of_p(calibration), significance, lower_when_adjusted)};
  warn_of_sigma(conclusion, result.sigma, result.settings);
  if (calibration.calibrate) warn_of_few(conclusion, calibration.studies, "studies", significance);
  if (!calibration.calibrate)
    warn_of_few(conclusion, result.settings.null.replicates, "replicates", significance);
  return conclusion;
}

}  // namespace

Page per_stock_page(const RunResult& result) {
  const bool is_calibrated = result.settings.calibration.calibrate;
  TextTable table{.terminal_rows = 60};
  for (const StockTest& row : result.per_stock) {
    table.add({{"stock", row.stock},
               {"years", row.years},
               {"minimum", row.minimum},
               TextCell("null mean", row.null_mean).only_if(row.reason.empty()),
               {"P", row.p, shown_p},
               calibrated_cell("calibrated P", row.calibrated, &Calibrated::calibrated_p),
               {is_calibrated ? "that, adjusted" : "adjusted P",
                is_calibrated ? row.calibrated_p_adjusted : row.p_adjusted, shown_p},
               {"not tested", row.reason}});
  }
  return {.title = fmt::format("Randomization test, one stock at a time: preset {}, {}",
                               name_of(result.settings.null.fit.preset),
                               counted(result.settings.null.replicates, "replicate")),
          .conclusion = per_stock_conclusion(result),
          .tables = {table},
          .notes = {p_note(result.settings.calibration)}};
}

}  // namespace shoal
