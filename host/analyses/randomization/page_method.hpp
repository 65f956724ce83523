// The paragraphs in which a report gives the method of the randomization test, as its settings made it.
#pragma once

#include "host/core/message.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// How the stocks were fitted and the unfished series made. With `uses_own_fit` each stock has its own null.
std::string null_method(const NullModel& null, bool uses_own_fit);

/// That, and how the test is made of them.
Names test_method(const TestSettings& settings, bool uses_own_fit = false);

std::string calibration_method(std::uint64_t studies, std::uint64_t study_replicates);

/// The test, and then its calibration if that was asked for.
Names test_method(const TestSettings& settings, const CalibrationSettings& calibration,
                  bool uses_own_fit = false);

}  // namespace shoal
