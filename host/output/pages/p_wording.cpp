#include "host/output/pages/p_wording.hpp"

#include "host/core/inference.hpp"

namespace shoal {

std::string kind_of_p(const CalibrationSettings& calibration) {
  return calibration.calibrate ? "calibrated P" : "nominal P";
}

std::string p_phrase(double nominal, std::optional<double> calibrated) {
  if (!calibrated) return "nominal P = " + shown_p(nominal);
  return fmt::format("calibrated P = {}, nominal {}", shown_p(*calibrated), shown_p(nominal));
}

std::string p_phrase(const TestedStatistic& tested) {
  return p_phrase(tested.p, tested.calibrated ? std::optional(tested.best_p()) : std::nullopt);
}

std::string p_note(const CalibrationSettings& calibration) {
  if (!calibration.calibrate)
    return "P is nominal, and may be too small or too large. --calibrate gives one that allows for that.";
  return fmt::format(
      "A calibrated P ranks the real z among those of {} unfished studies, each fitted afresh and tested on "
      "{}. It takes the fitted null as the truth; `shoal power` tries other truths.",
      with_commas(calibration.studies), counted(calibration.study_replicates, "replicate"));
}

void warn_of_few(Names& conclusion, std::uint64_t count, const std::string& trials, double significance) {
  if (monte_carlo_p(0, count) <= significance) return;
  conclusion.push_back(
      fmt::format("Too few {0} were tested: with {1}, no P from them can reach {2}. Raise --{0}.", trials,
                  count, significance));
}

void warn_of_sigma(Names& conclusion, const MeanSigmas& sigma, const RunSettings& settings) {
  // On the forage stocks, nulls that keep σ are within 6% of it, and the published one is 22% under.
  constexpr double tolerated_gap = 0.1;
  const double gap = sigma.simulated / sigma.fitted - 1;
  if (!(std::abs(gap) > tolerated_gap) || settings.null.fixed.replace_density()) return;
  Names remedies;
  if (settings.null.redraw == Redraw::all) {
    const bool is_paper = settings.null.fit.preset == Preset::paper;
    remedies.push_back(fmt::format("--preset matched{} for a null that keeps the fitted σ",
                                   is_paper ? "" : ", or --set redraw=colour,"));
  }
  if (!settings.calibration.calibrate) remedies.emplace_back("--calibrate for a P that allows for the gap");
  conclusion.push_back(fmt::format(
      "But the simulated series are {} variable than the fitted stocks (σ {} against {}), which makes the "
      "null's falls too {}{}{}.",
      gap < 0 ? "less" : "more", shown(sigma.simulated), shown(sigma.fitted), gap < 0 ? "shallow" : "deep",
      remedies.empty() ? "" : "; use ", joined(remedies, ", and ")));
}

TextCell calibrated_cell(std::string heading, const std::optional<Calibrated>& calibrated,
                         double Calibrated::*member, TextCell::Format format) {
  return TextCell(std::move(heading), calibrated.value_or(Calibrated()).*member, format)
      .only_if(calibrated.has_value());
}

}  // namespace shoal
