// What several pages say of nominal and calibrated P values.
#pragma once

#include "host/output/page.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// "calibrated P" or "nominal P".
std::string kind_of_p(const CalibrationSettings& calibration);

/// "nominal P = 0.001", or "calibrated P = 0.02, nominal 0.001".
std::string p_phrase(double nominal, std::optional<double> calibrated);
std::string p_phrase(const TestedStatistic& tested);

/// How the P values on the page were had.
std::string p_note(const CalibrationSettings& calibration);

/// Adds a sentence if so few `trials`, such as "studies", cannot give a significant P.
void warn_of_few(Names& conclusion, std::uint64_t count, const std::string& trials, double significance);

/// Adds a sentence if the filters left the null much calmer or rougher than the fitted stocks.
void warn_of_sigma(Names& conclusion, const MeanSigmas& sigma, const RunSettings& settings);

/// A column that is there only for a calibrated test.
TextCell calibrated_cell(std::string heading, const std::optional<Calibrated>& calibrated,
                         double Calibrated::*member, TextCell::Format format = shown_p);

}  // namespace shoal
