// The settings that a null model, a test or the input leaves without effect.
#pragma once

#include "host/settings/unused_settings.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// `uses_own_fit` means that each stock is simulated from its own fit, not from the kernel density.
UnusedSettings unused_in_null(const NullModel& null, bool uses_own_fit);
UnusedSettings unused_in_fit(const FitSettings& settings);
UnusedSettings unused_in_test(const TestSettings& settings, bool uses_own_fit = false);
UnusedSettings unused_in_run(const RunSettings& settings);
UnusedSettings unused_in_calibration(const CalibrationSettings& settings);

/// The settings among `keys` for which some stocks have an attribute of the same name.
UnusedSettings unused_beside_attributes(const std::vector<Stock>& stocks, const Names& keys);

}  // namespace shoal
