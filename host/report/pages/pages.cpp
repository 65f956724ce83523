#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

struct Presenter {
  Page (*page)(const Json&);
  Figures (*figures)(const Json&, const Json&) = nullptr;
};

Page shard_page(const Json& summary) {
  return {fmt::format("Shard of `shoal {}`", text(summary["command"])),
          {fmt::format("Shard {}/{} is finished. When all are, join their folders with `shoal merge`.",
                       text(summary["shard"]["index"]), text(summary["shard"]["count"]))}};
}

Presenter presenter_of(const Json& summary) {
  static const std::map<std::string, Presenter> presenters{
      {"run", {run_page, run_figures}},
      {"fit", {fit_page}},
      {"stocks", {stocks_page}},
      {"validate", {validate_page}},
      {"bench", {bench_page}},
      {"sweep", {sweep_page, sweep_figures}},
      {"calibrate", {calibrate_page, calibrate_figures}},
      {"history", {history_page, history_figures}},
      {"risk", {risk_page, risk_figures}},
      {"classify", {classify_page, classify_figures}},
      {"regimes", {regimes_page, regimes_figures}},
      {"warming", {warming_page, warming_figures}},
      {"data-poor orcs", {orcs_page, orcs_figures}},
      {"data-poor train", {train_page, train_figures}},
      {"data-poor status", {status_page, status_figures}},
      {"data-poor catch-msy", {catch_msy_page, catch_msy_figures}},
      {"data-poor life-history", {life_history_page}},
      {"data-poor catch-curve", {catch_curve_page, catch_curve_figures}},
      {"data-poor trend", {trend_page, trend_figures}}};
  return summary.contains("shard") ? Presenter{shard_page} : presenters.at(text(summary["command"]));
}

}  // namespace

Page page_of(const Json& summary) {
  Page page = presenter_of(summary).page(summary);
  if (summary.contains("left_out"))
    page.tables.push_back(
        {"Stocks left out", summary["left_out"], {{"stock", "stock"}, {"reason", "reason"}}, 0});
  std::erase_if(page.tables, [](const TextTable& table) { return table.rows.empty(); });
  if (summary.value("embedded_input", false)) {
    page.notes.emplace_back(
        "Input: the embedded table that shoal computed from the forage-fish data of Essington et al. (2015), "
        "drawn mostly from the RAM Legacy Stock Assessment Database.");
  }
  return page;
}

Figures figures_of(const Json& summary, const Json& data) {
  const Presenter presenter = presenter_of(summary);
  return presenter.figures == nullptr ? Figures() : presenter.figures(summary, data);
}

}  // namespace shoal
