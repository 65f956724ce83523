#pragma once

#include <string>

#include "kernels/engine.hpp"
#include "shoal/result.hpp"

namespace shoal {

/// Names the filter that rejects the most attempts. It samples attempts of its own, so the message is the
/// same whichever slot, thread or back end ran out of attempts first.
std::string explain_exhaustion(const kernels::Experiment& experiment);

double attempts_per_series(const kernels::Rejections& rejected, std::uint64_t series);
Rejected rejected_by_filter(const kernels::Rejections& rejected);

}  // namespace shoal
