#include "host/analyses/fit/fitted_stocks.hpp"

#include "host/analyses/fit/variability.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "host/stocks/fit_table.hpp"
#include "host/stocks/test_data.hpp"

namespace shoal {
namespace {

/// The settings in which the table differs from those wanted. A different recovery level only makes one
/// statistic unavailable, so it does not count.
Names differences(const FitTable& table, const Record& wanted) {
  const Record made_with = fit_values(table.settings);
  Names found;
  for (const auto& [key, value] : wanted) {
    if (key == "recovery_level" || made_with[key] == value) continue;
    found.push_back(fmt::format("{} = {} (not {})", key, written(made_with[key]), written(value)));
  }
  return found;
}

const FitTable& matching_table(const TestData& data, const FitSettings& settings) {
  const Record wanted = fit_values(settings);
  Names fewest;
  for (const FitTable& table : data.tables) {
    const Names differing = differences(table, wanted);
    if (differing.empty()) return table;
    if (fewest.empty() || differing.size() < fewest.size()) fewest = differing;
  }
  throw input_error(
      "the {}table was fitted with {}. Use the --preset and settings that made it, or give the series as "
      "DATA so that they can be fitted again.",
      data.embedded ? "embedded " : "", listing(fewest));
}

/// With a row for each series, which is yet to be fitted.
Study scaled_study(const std::vector<Stock>& stocks, const FitSettings& settings) {
  check_production(settings);
  Study study{.table = {.settings = settings}};
  study.series = scale_stocks(stocks, settings.min_years, study.left_out, study.warnings);
  study.table.rows.resize(study.series.size());
  return study;
}

}  // namespace

std::vector<StockFit> Study::fitted() const {
  std::vector<StockFit> rows = table.rows;
  std::erase_if(rows, [](const StockFit& row) { return row.fit_years == 0; });
  return rows;
}

double Study::fitted_sigma() const { return mean(column_of(fitted(), &StockFit::sigma)); }

Study Study::part(const std::vector<std::size_t>& rows) const {
  Study part{.table = {.settings = table.settings}};
  for (const std::size_t row : rows) {
    part.table.rows.push_back(table.rows.at(row));
    if (!series.empty()) part.series.push_back(series.at(row));
  }
  return part;
}

std::string Study::unfitted() const {
  std::vector<LeftOut> stocks = left_out;
  for (const StockFit& row : table.rows) {
    if (row.fit_years == 0) stocks.push_back({row.stock, row.not_fitted});
  }
  return reasons_for(stocks);
}

Study make_study(const TestData& data, const FitSettings& settings, const Team& team) {
  if (!data.tables.empty()) return {.table = matching_table(data, settings)};
  Study study = scaled_study(data.stocks, settings);
  std::vector<Names> warnings(study.series.size());
  team.for_each(study.series.size(), [&](std::size_t i) {
    study.table.rows[i] = fit_stock(study.series[i], settings, warnings[i]);
  });
  for (const Names& own : warnings) study.warnings.insert(study.warnings.end(), own.begin(), own.end());
  return study;
}

Study make_simulated_study(const std::vector<Stock>& stocks, const FitSettings& settings,
                           kernels::cpu::LaneFit& lanes, const Team& team) {
  Study study = scaled_study(stocks, settings);
  for (std::size_t i = 0; i < study.series.size(); ++i) {
    team.check_stop();
    study.table.rows[i] = fit_stock(study.series[i], settings, study.warnings, &lanes);
  }
  return study;
}

void take_input(const TestData& data, Result& result) {
  check_test_data(data);
  result.input_hash = input_hash(data);
  result.embedded_input = data.embedded;
  take_common_names(data.stocks, result);
  warn_of_input(data.stocks, data.left_out, result);
}

}  // namespace shoal
