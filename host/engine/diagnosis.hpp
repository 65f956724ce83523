#pragma once

#include <string>

#include "host/io/json.hpp"
#include "kernels/engine.hpp"

namespace shoal {

/// Names the filter that turns down the most attempts. It samples attempts of its own, so the message is the
/// same whichever slot, thread or back end ran out first.
std::string explain_exhaustion(const kernels::Experiment& experiment);

/// `attempts_per_series`, and `rejected` by each filter.
Json attempts_json(const kernels::Rejections& rejected, std::uint64_t series);

}  // namespace shoal
