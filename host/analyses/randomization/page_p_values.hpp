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
  /// The count with its noun, such as "1,000 replicates".
  [[nodiscard]] std::string trials() const;
  /// "0.02", or "0.001, the least that 1,000 replicates can give".
  [[nodiscard]] std::string text() const;
  /// A table cell, with a footnote if P is the smallest that `count` simulations can give.
  [[nodiscard]] TextCell cell(std::string heading) const;
};

inline RankedP nominal_p(const TestedStatistic& tested) { return {tested.p, tested.replicates}; }
std::optional<RankedP> calibrated_p(const std::optional<Calibrated>& calibrated);

/// The P that a conclusion should use: the calibrated P if there is one, and otherwise the nominal P.
inline RankedP deciding_p(const TestedStatistic& tested) {
  return calibrated_p(tested.calibrated).value_or(nominal_p(tested));
}

/// "calibrated P" or "nominal P".
std::string kind_of_p(const CalibrationSettings& calibration);

/// "nominal P = 0.004", or "calibrated P = 0.02; nominal 0.004".
std::string p_phrase(const RankedP& nominal, const std::optional<RankedP>& calibrated);
std::string p_phrase(const TestedStatistic& tested);

/// A note that explains how the P values on the page were computed.
std::string p_note(const CalibrationSettings& calibration);

/// Adds a sentence if there were too few trials for a significant P.
void warn_of_few(Names& conclusion, const RankedP& ranked, double significance);

/// Adds a sentence if the filters made the null model much less or more variable than the fitted stocks.
void warn_of_sigma(Names& conclusion, const MeanSigmas& sigma, const RunSettings& settings);

/// These columns appear only for a calibrated test.
TextCell calibrated_p_cell(const std::optional<Calibrated>& calibrated, std::string heading = "calibrated P");
TextCell false_positive_cell(const std::optional<Calibrated>& calibrated);

}  // namespace shoal
