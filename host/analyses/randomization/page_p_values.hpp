// What several pages say of nominal and calibrated P values.
#pragma once

#include "host/report/page.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// A P from the rank of the real value among simulated ones, which cannot be under 1 / (count + 1).
struct RankedP {
  double p = missing;
  std::uint64_t count = 0;
  const char* trial = "replicate";  ///< or "study" or "draw"

  [[nodiscard]] bool is_at_floor() const;
  [[nodiscard]] bool can_reach(double significance) const;
  /// "1,000 replicates".
  [[nodiscard]] std::string trials() const;
  /// "0.02", or "0.001, the least that 1,000 replicates can give".
  [[nodiscard]] std::string text() const;
  /// With a footnote if it is at its floor.
  [[nodiscard]] TextCell cell(std::string heading) const;
};

inline RankedP nominal_p(const TestedStatistic& tested) { return {tested.p, tested.replicates}; }
std::optional<RankedP> calibrated_p(const std::optional<Calibrated>& calibrated);

/// The one that a conclusion should rest on.
inline RankedP deciding_p(const TestedStatistic& tested) {
  return calibrated_p(tested.calibrated).value_or(nominal_p(tested));
}

/// "calibrated P" or "nominal P".
std::string kind_of_p(const CalibrationSettings& calibration);

/// "nominal P = 0.004", or "calibrated P = 0.02; nominal 0.004".
std::string p_phrase(const RankedP& nominal, const std::optional<RankedP>& calibrated);
std::string p_phrase(const TestedStatistic& tested);

/// How the P values on the page were had.
std::string p_note(const CalibrationSettings& calibration);

/// Adds a sentence if there were too few trials for a significant P.
void warn_of_few(Names& conclusion, const RankedP& ranked, double significance);

/// Adds a sentence if the filters left the null much calmer or rougher than the fitted stocks.
void warn_of_sigma(Names& conclusion, const MeanSigmas& sigma, const RunSettings& settings);

/// Columns that are there only for a calibrated test.
TextCell calibrated_p_cell(const std::optional<Calibrated>& calibrated, std::string heading = "calibrated P");
TextCell false_positive_cell(const std::optional<Calibrated>& calibrated);

}  // namespace shoal
