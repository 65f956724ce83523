#pragma once

#include "host/report/page.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

Figures sweep_figures(const SweepResult& result);

}  // namespace shoal
