#pragma once

#include "host/report/page.hpp"
#include "shoal/history.hpp"

namespace shoal {

Figures history_figures(const HistoryResult& result);

}  // namespace shoal
