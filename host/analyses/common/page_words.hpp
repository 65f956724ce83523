// The figures that are long enough to have a file of their own.
#pragma once

#include "host/output/page.hpp"

namespace shoal {

struct HistoryResult;
struct RegimesResult;
struct RunResult;
struct SweepResult;
struct WarmingResult;

Figures history_figures(const HistoryResult& result);
Figures regimes_figures(const RegimesResult& result);
Figures run_figures(const RunResult& result);
Figures sweep_figures(const SweepResult& result);
Figures warming_figures(const WarmingResult& result);

}  // namespace shoal
