#pragma once

#include "host/report/page.hpp"
#include "shoal/regimes.hpp"

namespace shoal {

Figures regimes_figures(const RegimesResult& result);

}  // namespace shoal
