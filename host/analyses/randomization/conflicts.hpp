// Settings that are each allowed, but not together. These throw InputError, naming both.
#pragma once

#include "shoal/run.hpp"

namespace shoal {

void check_null(const NullModel& null);

/// For `per_stock`, which has no use for the settings of a pooled test.
void refuse_pooled_settings(const RunSettings& settings);

}  // namespace shoal
