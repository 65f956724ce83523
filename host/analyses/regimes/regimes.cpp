#include "host/analyses/regimes/regimes.hpp"

#include <numbers>

#include "host/analyses/common/series.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/regimes/simulation.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

struct Classified {
  const Stock* source = nullptr;
  std::string name;
  int first_year = 0;
  ProductionSeries series;
  RegimeFit fit;
  Reclassified test;
};

YearRun usable_years(const Stock& stock) {
  return longest_run(stock.biomass.size(),
                     [&](int t) { return stock.biomass[t] > 0 && stock.catches[t] >= 0; });
}

Classified select_series(const Stock& stock) {
  const YearRun run = usable_years(stock);
  Classified classified{.source = &stock, .name = stock.name, .first_year = stock.first_year + run.first};
  classified.series.biomass.assign(&stock.biomass[run.first], &stock.biomass[run.first] + run.count);
  for (int t = run.first; t + 1 < run.first + run.count; ++t)
    classified.series.catches.push_back(stock.catches[t] * stock.catch_scale);
  return classified;
}

ModelScore score_of(const ModelFit& fit) {
  ModelScore score{.log_likelihood = fit.log_likelihood,
                   .aicc = fit.aicc,
                   .weight = fit.weight,
                   .sigma = fit.sigma,
                   .capacity = fit.capacity};
  if (!present(fit.capacity)) return score;
  // A Fox curve peaks at B = K / e.
  for (const double rate : fit.levels) score.max_yields.push_back(rate * fit.capacity / std::numbers::e);
  score.on_bound = fit.on_bound;
  return score;
}

StockRegimes stock_row(const Classified& stock) {
  const RegimeFit& fit = stock.fit;
  StockRegimes row{.stock = stock.name,
                   .first_year = stock.first_year,
                   .last_year = stock.first_year + static_cast<int>(stock.series.catches.size()),
                   .best = fit.best,
                   .mean_production = fit.models[ProductionModel::random].levels[0],
                   .regime_means = fit.models[ProductionModel::regimes].levels};
  for (const ProductionModel model : production_models) {
    row.models[model] = score_of(fit.models[model]);
    if (model != fit.best)
      row.margin = std::fmin(row.margin, fit.models[model].aicc - fit.models[fit.best].aicc);
  }
  for (std::size_t i = 0; i < fit.breakpoints.size(); ++i) {
    const double shift = row.regime_means[i + 1] - row.regime_means[i];
    row.breakpoints.push_back(stock.first_year + fit.breakpoints[i].index);
    row.provisional.push_back(fit.breakpoints[i].provisional);
    row.rsi.push_back(fit.breakpoints[i].rsi);
    row.shift_sizes.push_back(row.mean_production == 0 ? missing : shift / std::abs(row.mean_production));
  }
  describe_stock(*stock.source, stock.series.biomass, row);
  return row;
}

FittedProduction fitted_series(const Classified& stock) {
  FittedProduction series{.stock = stock.name, .production = stock.series.surplus()};
  series.biomass.assign(stock.series.biomass.begin(), stock.series.biomass.end() - 1);
  for (const ProductionModel model : production_models) {
    const ModelFit& fit = stock.fit.models[model];
    if (fit.starts.empty()) continue;
    for (int t = 0; t < std::ssize(stock.series.catches); ++t)
      series.fitted[model].push_back(fit.predict(t, stock.series.biomass[t]));
  }
  return series;
}

ModelShare share_of(ProductionModel model, const std::vector<StockRegimes>& stocks) {
  const int best = count_where(stocks, [&](const StockRegimes& stock) { return stock.best == model; });
  const std::vector<double> weights =
      column_of(stocks, [&](const StockRegimes& stock) { return stock.models[model].weight; });
  return {.model = model,
          .stocks = best,
          .share = best / static_cast<double>(stocks.size()),
          .mean_weight = mean(weights)};
}

/// Adds the classification matrix, and each model's corrected share.
void add_simulation_test(const std::vector<Classified>& stocks, RegimesResult& result) {
  ByModel<ModelShares> matrix{};
  ModelShares floored{};
  for (const Classified& stock : stocks) {
    for (const ProductionModel model : production_models)
      matrix[stock.fit.best][model] += stock.test.counts[model];
    floored[stock.fit.best] += stock.test.floored;
  }
  ModelShares observed{};
  for (const ModelShare& truth : result.models) {
    observed[truth.model] = truth.share;
    const std::int64_t runs = std::int64_t{truth.stocks} * result.settings.replicates;
    if (runs == 0) continue;
    for (double& count : matrix[truth.model]) count /= static_cast<double>(runs);
    result.classification.push_back({.truth = truth.model,
                                     .shares = matrix[truth.model],
                                     .runs = runs,
                                     .floored = floored[truth.model] / static_cast<double>(runs)});
  }
  if (result.classification.size() < production_models.size()) {
    result.warnings.emplace_back(
        "the shares are not corrected, because one of the models is best for no stock");
    return;
  }
  const ModelShares corrected = corrected_shares(matrix, observed);
  for (ModelShare& row : result.models) row.corrected_share = corrected[row.model];
}

void add_shifts(const StockRegimes& stock, std::vector<RegimeShift>& shifts) {
  if (!stock.best_has_shifts()) return;
  for (std::size_t i = 0; i < stock.breakpoints.size(); ++i) {
    shifts.push_back({.stock = stock.stock,
                      .year = stock.breakpoints[i],
                      .size = stock.shift_sizes[i],
                      .provisional = stock.provisional[i]});
  }
}

}  // namespace

std::string regimes_problem(const Stock& stock, const RegimeSettings& settings) {
  if (std::string problem = production_problem(stock); !problem.empty()) return problem;
  const int needed = std::max(settings.min_years, settings.cutoff + 1);
  return usable_years(stock).count < needed
             ? fmt::format("fewer than {} unbroken years of biomass and catch", needed)
             : "";
}

RegimesResult regimes(const Dataset& data, const RegimeSettings& settings, const Context& context) {
  auto result = begun<RegimesResult>(settings);
  check_status_limits(settings);
  take_input(data, result);
  if (settings.replicates == 0)
    warn_of_unused({{{"seed", "regimes.floor"}, "without " + option("--replicates")}}, result);
  require_biomass(data.stocks);
  note_assessments(data.stocks, result.warnings);
  std::vector<LeftOut> left_out;
  std::vector<Classified> stocks;
  const auto problem = [&](const Stock& stock) { return regimes_problem(stock, settings); };
  for (const Stock* stock : usable_stocks(data.stocks, problem, "regimes.min_years", left_out))
    stocks.push_back(select_series(*stock));

  const RegimeClassifier classifier{.stars = Stars(settings.cutoff, settings.p, settings.early_start),
                                    .max_rate = settings.max_rate,
                                    .capacity = settings.capacity};
  const Team team(context);
  team.for_each(stocks.size(), [&](std::size_t i) {
    Classified& stock = stocks[i];
    stock.fit = classifier.classify(stock.series);
    stock.test =
        reclassify(stock.series, stock.fit, classifier, settings, static_cast<std::uint32_t>(i), team);
  });

  for (const Classified& stock : stocks) {
    team.check_stop();
    result.stocks.push_back(stock_row(stock));
    add_shifts(result.stocks.back(), result.shifts);
    result.series.push_back(fitted_series(stock));
  }
  for (const ProductionModel model : production_models)
    result.models.push_back(share_of(model, result.stocks));
  add_breakdowns(result);
  if (settings.replicates > 0) add_simulation_test(stocks, result);
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
