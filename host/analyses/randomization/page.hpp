// The parts of `shoal run`'s output.
#pragma once

#include "host/report/csv.hpp"
#include "host/report/page.hpp"
#include "kernels/experiment.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// A curve that tests whether the simulated series resemble the real ones.
struct NullCheck {
  int measure;
  const char* words;
  const char* axis_label;
};

constexpr std::array<NullCheck, 3> null_checks{
    {{kernels::Measure::cv, "CV", "Coefficient of variation of biomass"},
     {kernels::Measure::beta, "spectral exponent", "Spectral exponent of biomass"},
     {kernels::Measure::maximum, "maximum", "Maximum biomass over the mean"}}};

inline Style real_style(std::string legend = "real stocks") {
  return {.colour = colour::red, .legend = std::move(legend), .size = 1.4};
}

/// The share of mean biomass that a figure marks as collapse; NaN under a definition that has none.
inline double threshold_of(const ScoringSettings& scoring) {
  return scoring.definition == "minimum" ? scoring.threshold : missing;
}

Names run_conclusion(const RunResult& result);

/// Sorts the collapsed stocks by the earlier of their collapse and their minimum. Undated ones come last.
std::vector<CollapsedStock> collapses_in_order(const RunResult& result);

/// The stocks that could be tested, from the lowest P up.
std::vector<StockTest> tests_in_order(const RunResult& result);

Page per_stock_page(const RunResult& result);
Figures per_stock_figures(const RunResult& result);

void add_groups(Page& page, const RunResult& result);
void add_group_figures(Figures& figures, const RunResult& result);
OutputFile groups_file(const RunResult& result);
OutputFile group_statistics_file(const RunResult& result);

Figures run_figures(const RunResult& result);

}  // namespace shoal
