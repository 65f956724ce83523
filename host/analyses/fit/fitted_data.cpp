#include "host/analyses/fit/fitted_data.hpp"

#include "host/analyses/fit/variability.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "host/stocks/fit_table.hpp"
#include "host/stocks/test_data.hpp"

namespace shoal {
namespace {

/// Lists the settings in which the table differs from `wanted`. A different recovery level only makes one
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
      "the {}table was fitted with {}. Use the {} and settings that made it, or give the series as {} so "
      "that they can be fitted again.",
      data.embedded ? "embedded " : "", listing(fewest), option("--preset"), option("DATA"));
}

/// Scales the usable series, and gives each an empty row in the table.
FittedData scaled_data(const std::vector<Stock>& stocks, const FitSettings& settings) {
  check_production(settings);
  FittedData fits{.table = {.settings = settings}};
  fits.series = scale_stocks(stocks, settings.min_years, fits.left_out, fits.warnings);
  fits.table.rows.resize(fits.series.size());
  return fits;
}

}  // namespace

std::vector<StockFit> FittedData::fitted() const {
  std::vector<StockFit> rows = table.rows;
  std::erase_if(rows, [](const StockFit& row) { return row.fit_years == 0; });
  return rows;
}

double FittedData::fitted_sigma() const { return mean(column_of(fitted(), &StockFit::sigma)); }

FittedData FittedData::subset(const std::vector<std::size_t>& rows) const {
  FittedData subset{.table = {.settings = table.settings}};
  for (const std::size_t row : rows) {
    subset.table.rows.push_back(table.rows.at(row));
    if (!series.empty()) subset.series.push_back(series.at(row));
  }
  return subset;
}

std::string FittedData::unfitted() const {
  std::vector<LeftOut> stocks = left_out;
  for (const StockFit& row : table.rows) {
    if (row.fit_years == 0) stocks.push_back({row.stock, row.not_fitted});
  }
  return reasons_for(stocks);
}

FittedData fit_data(const TestData& data, const FitSettings& settings, const Team& team) {
  if (!data.tables.empty()) return {.table = matching_table(data, settings)};
  FittedData fits = scaled_data(data.stocks, settings);
  std::vector<Names> warnings(fits.series.size());
  team.for_each(fits.series.size(), [&](std::size_t i) {
    fits.table.rows[i] = fit_stock(fits.series[i], settings, warnings[i]);
  });
  for (const Names& own : warnings) fits.warnings.insert(fits.warnings.end(), own.begin(), own.end());
  return fits;
}

FittedData fit_simulated_stocks(const std::vector<Stock>& stocks, const FitSettings& settings,
                                kernels::cpu::LaneFit& lanes, const Team& team) {
  FittedData fits = scaled_data(stocks, settings);
  for (std::size_t i = 0; i < fits.series.size(); ++i) {
    team.check_stop();
    fits.table.rows[i] = fit_stock(fits.series[i], settings, fits.warnings, &lanes);
  }
  return fits;
}

void take_input(const TestData& data, Result& result) {
  check_test_data(data);
  result.input_hash = input_hash(data);
  result.embedded_input = data.embedded;
  take_common_names(data.stocks, result);
  warn_of_input(data.stocks, data.left_out, result);
}

}  // namespace shoal
