// Implements shoal/randomization.hpp, the C++ interface of release 1.0, on top of the current analyses.
#include "host/analyses/common/series.hpp"
#include "host/report/document.hpp"
#include "host/report/json_writer.hpp"
#include "shoal/randomization.hpp"
#include "shoal/run.hpp"

namespace shoal {
namespace {

/// Pads series with missing values, since release 1.0 required equal lengths only of the stocks it used.
TestData padded(Dataset data, const FitSettings& settings) {
  for (Stock& stock : data.stocks) {
    for (auto& [name, covariate] : stock.covariates) covariate.resize(stock.biomass.size(), missing);
    if (biomass_problem(stock, settings.min_years).empty()) continue;
    for (auto* series : {&stock.catches, &stock.exploitation, &stock.fishing_mortality})
      series->resize(stock.biomass.size(), missing);
  }
  return data;
}

TestResult run_test(const TestData& data, const RunSettings& settings, const Execution& execution) {
  const RunResult result = run(data, settings, {.execution = execution});
  TestResult test{.replicates = settings.null.replicates,
                  .warnings = result.warnings,
                  .json = json_text(Summary{output_of(result).presentation()}, JsonLayout::one_line)};
  for (const TestedStatistic& each : result.statistics) {
    test.statistics.push_back({.name = each.name,
                               .observed = each.observed,
                               .null_mean = each.null_mean,
                               .null_sd = each.null_sd,
                               .p = each.p,
                               .p_opposite = each.p_opposite,
                               .p_error = each.p_error,
                               .not_available = each.not_available});
  }
  return test;
}

}  // namespace

std::vector<StockFit> fit_stocks(const Dataset& data, const Config& config) {
  const auto settings = settings_from<FitSettings>(config);
  return fit(padded(data, settings), settings).table.rows;
}

TestResult run_randomization_test(const Dataset& data, const Config& config, const Execution& execution) {
  const auto settings = settings_from<RunSettings>(config);
  return run_test(padded(data, settings.null.fit), settings, execution);
}

TestResult run_randomization_test(const Config& config, const Execution& execution) {
  return run_test(forage_fish(), settings_from<RunSettings>(config), execution);
}

}  // namespace shoal
