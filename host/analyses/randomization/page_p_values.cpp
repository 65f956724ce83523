#include "host/analyses/randomization/page_p_values.hpp"

#include "host/stats/inference.hpp"

namespace shoal {

bool RankedP::is_at_floor() const { return count > 0 && p <= monte_carlo_p(0, count); }

bool RankedP::can_reach(double significance) const { return monte_carlo_p(0, count) <= significance; }

std::string RankedP::trials() const { return counted(count, trial); }

std::string RankedP::text() const {
  return is_at_floor() ? fmt::format("{}, the least that {} can give", shown_p(p), trials()) : shown_p(p);
}

TextCell RankedP::cell(std::string heading) const {
  TextCell made(std::move(heading), p, shown_p);
  if (is_at_floor()) made.footnote = "The least P that so many simulations can give.";
  return made;
}

std::optional<RankedP> calibrated_p(const std::optional<Calibrated>& calibrated) {
  if (!calibrated) return std::nullopt;
  return RankedP{calibrated->calibrated_p, calibrated->studies, "study"};
}

std::string kind_of_p(const CalibrationSettings& calibration) {
  return calibration.calibrate ? "calibrated P" : "nominal P";
}

std::string p_phrase(const RankedP& nominal, const std::optional<RankedP>& calibrated) {
  if (!calibrated) return "nominal P = " + nominal.text();
  return fmt::format("calibrated P = {}; nominal {}", calibrated->text(), nominal.text());
}

std::string p_phrase(const TestedStatistic& tested) {
  return p_phrase(nominal_p(tested), calibrated_p(tested.calibrated));
}

std::string p_note(const CalibrationSettings& calibration) {
  if (!calibration.calibrate)
    return fmt::format("P is nominal, and may be too small or too large. {} gives one that allows for that.",
                       option("--calibrate"));
  return fmt::format(
      "A calibrated P ranks the real result among those of {}, never fished, each fitted afresh and tested "
      "on {}. It takes the fitted null as the truth; {} tests other operating models.",
      counted(calibration.studies, "study"), counted(calibration.study_replicates, "replicate"),
      command_line("power"));
}

void warn_of_few(Names& conclusion, const RankedP& ranked, double significance) {
  if (ranked.can_reach(significance)) return;
  const std::string trials = plural_of(ranked.trial);
  conclusion.push_back(fmt::format("Too few {} were tested: with {}, no P from them can reach {}. Raise {}.",
                                   trials, ranked.count, significance, option("--" + trials)));
}

void warn_of_sigma(Names& conclusion, const MeanSigmas& sigma, const RunSettings& settings) {
  // On the forage stocks, nulls that keep σ are within 6% of it, and the published one is 22% under.
  constexpr double tolerated_gap = 0.1;
  const double gap = sigma.simulated / sigma.fitted - 1;
  if (!(std::abs(gap) > tolerated_gap) || settings.null.fixed.replace_density()) return;
  Names remedies;
  if (settings.null.redraw == Redraw::all) {
    std::string remedy = option("--preset", "matched");
    if (settings.null.fit.preset != Preset::paper)
      remedy += ", or " + option("--set", "redraw", "colour") + ",";
    remedies.push_back(remedy + " for a null that keeps the fitted σ");
  }
  if (!settings.calibration.calibrate)
    remedies.push_back(option("--calibrate") + " for a P that allows for the gap");
  conclusion.push_back(fmt::format(
      "The simulated series are {} variable than the fitted stocks (σ {} against {}), which makes the "
      "null's falls too {}{}{}.",
      gap < 0 ? "less" : "more", shown(sigma.simulated), shown(sigma.fitted), gap < 0 ? "shallow" : "deep",
      remedies.empty() ? "" : "; use ", joined(remedies, ", and ")));
}

TextCell calibrated_p_cell(const std::optional<Calibrated>& calibrated, std::string heading) {
  return calibrated_p(calibrated)
      .value_or(RankedP())
      .cell(std::move(heading))
      .only_if(calibrated.has_value());
}

TextCell false_positive_cell(const std::optional<Calibrated>& calibrated) {
  const double rate = calibrated ? calibrated->false_positive_rate : missing;
  return TextCell("false positives", rate, shown_percent).only_if(calibrated.has_value());
}

}  // namespace shoal
