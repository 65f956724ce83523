// Splits the mixed model's variance, and counts the best models by stock status and by variability.
#include <numbers>

#include "host/analyses/common/series.hpp"
#include "host/analyses/regimes/regimes.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "host/stats/ranks.hpp"

namespace shoal {
namespace {

constexpr std::array status_categories{"collapsed", "overfished", "fully exploited", "developing"};
constexpr std::array variability_categories{"least variable", "middling", "most variable"};

/// The variance that the shifts explain depends on whether biomass enters the model first, so this averages
/// over both orders (the Shapley value). A Fox curve that fits worse than the mean explains nothing.
void split_mixed_model(StockRegimes& row) {
  using enum ProductionModel;
  const auto explained = [&](ProductionModel model) {
    return std::max(0.0, 1 - std::pow(row.models[model].sigma / row.models[random].sigma, 2));
  };
  row.mixed_explained = explained(mixed);
  const double shifts_first = explained(regimes);
  const double shifts_last = explained(mixed) - explained(abundance);
  row.mixed_from_shifts = (shifts_first + shifts_last) / 2 / explained(mixed);
}

void add_status(const Stock& stock, double last_biomass, StockRegimes& row) {
  const ModelScore& fox = row.models[ProductionModel::abundance];
  const double given_ratio = covariate_in(stock, "bbmsy", row.last_year);
  const double given_bmsy = covariate_in(stock, "bmsy", row.last_year);
  if (given_ratio >= 0 || given_bmsy > 0) {
    row.status_source = StatusSource::assessed;
    row.b_over_bmsy = given_ratio >= 0 ? given_ratio : last_biomass / given_bmsy;
  } else if (fox.on_bound == false) {
    row.status_source = StatusSource::fitted;
    // A Fox curve peaks at B = K / e.
    row.b_over_bmsy = last_biomass * std::numbers::e / fox.capacity;
  }
}

/// `limits` holds the boundaries between the categories. A category with no stock has no row.
std::vector<BestModels> best_models_by(const std::vector<StockRegimes>& stocks, double StockRegimes::*measure,
                                       const std::vector<double>& limits,
                                       std::span<const char* const> categories) {
  std::vector<BestModels> rows(categories.size());
  for (const StockRegimes& stock : stocks) {
    const double value = stock.*measure;
    if (!present(value)) continue;
    BestModels& row = rows[std::upper_bound(limits.begin(), limits.end(), value) - limits.begin()];
    row.low = std::fmin(row.low, value);
    row.high = std::fmax(row.high, value);
    row.shares[stock.best] += 1;
    ++row.stocks;
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].category = categories[i];
    for (double& share : rows[i].shares) share /= static_cast<double>(rows[i].stocks);
  }
  std::erase_if(rows, [](const BestModels& row) { return row.stocks == 0; });
  return rows;
}

}  // namespace

void check_status_limits(const RegimeSettings& settings) {
  const std::vector<double>& limits = settings.status_limits;
  if (limits.size() + 1 == status_categories.size() && std::is_sorted(limits.begin(), limits.end())) return;
  throw input_error(
      "regimes.status_limits = {} is not allowed. Give three rising numbers, as in [0.2, 0.5, 1.5].",
      written(Field(limits).value()));
}

void describe_stock(const Stock& stock, const std::vector<double>& biomass, StockRegimes& row) {
  if (row.best == ProductionModel::mixed) split_mixed_model(row);
  add_status(stock, biomass.back(), row);
  row.biomass_cv = standard_deviation(biomass) / mean(biomass);
}

void add_breakdowns(RegimesResult& result) {
  const std::vector<StockRegimes>& stocks = result.stocks;
  result.mixed_from_shifts = mean(present_values(column_of(stocks, &StockRegimes::mixed_from_shifts)));
  result.by_status =
      best_models_by(stocks, &StockRegimes::b_over_bmsy, result.settings.status_limits, status_categories);
  if (stocks.size() < variability_categories.size()) return;
  const std::vector<double> cvs = column_of(stocks, &StockRegimes::biomass_cv);
  const std::vector<double> thirds{quantile(cvs, 1.0 / 3), quantile(cvs, 2.0 / 3)};
  result.by_variability = best_models_by(stocks, &StockRegimes::biomass_cv, thirds, variability_categories);
  ByModel<std::vector<double>> cvs_by_model;
  for (const StockRegimes& stock : stocks) cvs_by_model[stock.best].push_back(stock.biomass_cv);
  result.variability_p = kruskal_wallis_p({cvs_by_model.begin(), cvs_by_model.end()});
}

}  // namespace shoal
