// Each command's page and figures. `summary` is its summary.json, and `data` its figures.json.
#pragma once

#include "host/report/page.hpp"

namespace shoal {

Page page_of(const Json& summary);
Figures figures_of(const Json& summary, const Json& data);

Page run_page(const Json& summary);
Page fit_page(const Json& summary);
Page stocks_page(const Json& summary);
Page validate_page(const Json& summary);
Page bench_page(const Json& summary);
Page sweep_page(const Json& summary);
Page calibrate_page(const Json& summary);
Page history_page(const Json& summary);
Page risk_page(const Json& summary);
Page classify_page(const Json& summary);
Page regimes_page(const Json& summary);
Page warming_page(const Json& summary);
Page orcs_page(const Json& summary);
Page train_page(const Json& summary);
Page status_page(const Json& summary);
Page catch_msy_page(const Json& summary);
Page life_history_page(const Json& summary);
Page catch_curve_page(const Json& summary);
Page trend_page(const Json& summary);

Figures run_figures(const Json& summary, const Json& data);
Figures sweep_figures(const Json& summary, const Json& data);
Figures calibrate_figures(const Json& summary, const Json& data);
Figures history_figures(const Json& summary, const Json& data);
Figures risk_figures(const Json& summary, const Json& data);
Figures classify_figures(const Json& summary, const Json& data);
Figures regimes_figures(const Json& summary, const Json& data);
Figures warming_figures(const Json& summary, const Json& data);
Figures orcs_figures(const Json& summary, const Json& data);
Figures train_figures(const Json& summary, const Json& data);
Figures status_figures(const Json& summary, const Json& data);
Figures catch_msy_figures(const Json& summary, const Json& data);
Figures catch_curve_figures(const Json& summary, const Json& data);
Figures trend_figures(const Json& summary, const Json& data);

/// "55 stocks", from a JSON count.
inline std::string counted(const Json& count, std::string_view noun) {
  return counted(count.get<std::uint64_t>(), noun);
}

}  // namespace shoal
