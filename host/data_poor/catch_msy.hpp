#pragma once

#include "host/engine/parallel.hpp"
#include "host/fit/series.hpp"

namespace shoal {

/// `shoal data-poor catch-msy`: the method of Martell and Froese (2013), as Rosenberg et al. (2014) varied
/// it. A stock's result depends on neither the threads nor the other stocks.
Result catch_msy(const std::vector<Stock>& stocks, const Config& config, const Workers& workers);

}  // namespace shoal
