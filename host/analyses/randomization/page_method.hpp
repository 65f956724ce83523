// The paragraphs of a report that describe the randomization test under the settings that were used.
#pragma once

#include "host/core/message.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// Names the kind of noise, as in "AR(1) noise".
std::string noise_words(const NullModel& null);

/// How the stocks were fitted and the unfished series made. With `uses_own_fit` each stock has its own null.
std::string null_method(const NullModel& null, bool uses_own_fit);

/// The text of null_method(), followed by how the real and simulated series were compared.
Names test_method(const TestSettings& settings, bool uses_own_fit = false);

std::string calibration_method(std::uint64_t studies, std::uint64_t study_replicates);

/// Describes the test, and then its calibration if that was asked for.
Names test_method(const TestSettings& settings, const CalibrationSettings& calibration,
                  bool uses_own_fit = false);

}  // namespace shoal
