#include "host/regimes/regimes.hpp"

#include <numbers>

#include "host/config/config.hpp"
#include "host/engine/parallel.hpp"
#include "host/io/text.hpp"
#include "host/regimes/simulation.hpp"

namespace shoal {
namespace {

struct Classified {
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
  Classified classified{stock.name, stock.first_year + run.first, {}, {}, {}};
  classified.series.biomass.assign(&stock.biomass[run.first], &stock.biomass[run.first] + run.count);
  for (int t = run.first; t + 1 < run.first + run.count; ++t)
    classified.series.catches.push_back(stock.catches[t] * stock.catch_scale);
  return classified;
}

Json stock_row(const Classified& stock) {
  const RegimeFit& fit = stock.fit;
  const std::vector<double>& means = fit.models[Model::regimes].levels;
  const double mean_production = fit.models[Model::random].levels[0];
  double margin = missing;
  for (int model = 0; model < Model::count; ++model) {
    if (model != fit.best) margin = std::fmin(margin, fit.models[model].aicc - fit.models[fit.best].aicc);
  }
  Json row{{"stock", stock.name},
           {"first_year", stock.first_year},
           {"last_year", stock.first_year + stock.series.catches.size()},
           {"N", stock.series.catches.size()},
           {"best", Model::names[fit.best]},
           {"margin", margin},
           {"breakpoints", Json::array()},
           {"provisional", Json::array()},
           {"rsi", Json::array()},
           {"shift_sizes", Json::array()},
           {"mean_production", mean_production},
           {"regime_means", means}};
  for (std::size_t i = 0; i < fit.breakpoints.size(); ++i) {
    row["breakpoints"].push_back(stock.first_year + fit.breakpoints[i].index);
    row["provisional"].push_back(fit.breakpoints[i].provisional);
    row["rsi"].push_back(fit.breakpoints[i].rsi);
    row["shift_sizes"].push_back(
        mean_production == 0 ? missing : (means[i + 1] - means[i]) / std::abs(mean_production));
  }
  for (int index = 0; index < Model::count; ++index) {
    const ModelFit& model = fit.models[index];
    const std::string name = Model::names[index];
    row.update({{"loglik_" + name, model.log_likelihood},
                {"aicc_" + name, model.aicc},
                {"weight_" + name, model.weight},
                {"sigma_" + name, model.sigma}});
    if (index != Model::abundance && index != Model::mixed) continue;
    Json yields = Json::array();
    for (const double rate : model.levels) yields.push_back(rate * model.capacity / std::numbers::e);
    row.update({{"K_" + name, model.capacity},
                {"m_" + name, index == Model::abundance ? yields[0] : yields},
                {"bound_" + name, model.starts.empty() ? Json() : Json(model.on_bound)}});
  }
  return row;
}

Json fitted_series(const Classified& stock) {
  Json entry{{"stock", stock.name}, {"production", stock.series.surplus()}};
  for (int model = 0; model < Model::count; ++model) {
    for (int t = 0; t < std::ssize(stock.series.catches) && !stock.fit.models[model].starts.empty(); ++t) {
      entry[Model::names[model]].push_back(stock.fit.models[model].predict(t, stock.series.biomass[t]));
    }
  }
  return entry;
}

/// Adds the classification matrix, and each model's corrected share to its row.
void add_simulation_test(const std::vector<Classified>& stocks, int replicates, Json& models,
                         Result& result) {
  std::array<ModelShares, Model::count> matrix{};
  ModelShares floored{};
  for (const Classified& stock : stocks) {
    for (int model = 0; model < Model::count; ++model)
      matrix[stock.fit.best][model] += stock.test.counts[model];
    floored[stock.fit.best] += stock.test.floored;
  }
  Json rows = Json::array();
  ModelShares observed{};
  for (int truth = 0; truth < Model::count; ++truth) {
    const double runs = number(models[truth]["stocks"]) * replicates;
    observed[truth] = number(models[truth]["share"]);
    if (runs == 0) continue;
    rows.push_back({{"true", Model::names[truth]}});
    for (int model = 0; model < Model::count; ++model)
      rows.back()[Model::names[model]] = matrix[truth][model] /= runs;
    rows.back().update({{"runs", std::llround(runs)}, {"floored", floored[truth] / runs}});
  }
  result.add_table("classification", rows);
  if (rows.size() < Model::count) {
    result.warnings.emplace_back(
        "the shares are not corrected, because one of the models is best for no stock");
    return;
  }
  const ModelShares corrected = corrected_shares(matrix, observed);
  for (int model = 0; model < Model::count; ++model) models[model]["corrected_share"] = corrected[model];
}

/// Shifts count only in stocks whose best model has them.
Json shift_rows(const Json& stocks) {
  Json shifts = Json::array();
  for (const Json& stock : stocks) {
    for (std::size_t i = 0;
         (stock["best"] == "regimes" || stock["best"] == "mixed") && i < stock["breakpoints"].size(); ++i) {
      shifts.push_back({{"stock", stock["stock"]},
                        {"year", stock["breakpoints"][i]},
                        {"size", stock["shift_sizes"][i]},
                        {"provisional", stock["provisional"][i]}});
    }
  }
  return shifts;
}

}  // namespace

std::string regimes_problem(const Stock& stock, const Config& config) {
  if (std::string problem = production_problem(stock); !problem.empty()) return problem;
  const auto needed = std::max(config.integer("regimes.min_years"), config.integer("regimes.cutoff") + 1);
  return usable_years(stock).count < needed
             ? fmt::format("fewer than {} unbroken years of biomass and catch", needed)
             : "";
}

Result productivity_regimes(const std::vector<Stock>& stocks, const Config& config, const Workers& workers) {
  Result result;
  LeftOut left_out;
  require_biomass(stocks);
  note_assessments(stocks, result.warnings);
  std::vector<Classified> classified;
  std::vector<std::string> over_biomass;
  for (const Stock* stock : usable_stocks(
           stocks, [&](const Stock& each) { return regimes_problem(each, config); }, "regimes.min_years",
           left_out)) {
    const ProductionSeries& series = classified.emplace_back(select_series(*stock)).series;
    if (!std::equal(series.catches.begin(), series.catches.end(), series.biomass.begin(),
                    std::less_equal<>()))
      over_biomass.push_back(stock->name);
  }
  if (!over_biomass.empty())
    result.warnings.push_back("catch exceeds biomass in some years, so check the units, for " +
                              listing(over_biomass));

  const RegimeClassifier classifier{Stars(small_integer(config, "regimes.cutoff"), config.number("regimes.p"),
                                          config.flag("regimes.early_start")),
                                    config.number("regimes.max_rate"), interval(config, "regimes.capacity")};
  const SimulationSettings simulation{static_cast<std::uint64_t>(config.integer("seed")),
                                      small_integer(config, "regimes.replicates"),
                                      config.number("regimes.floor")};
  parallel_for(classified.size(), workers, [&](std::size_t i) {
    Classified& stock = classified[i];
    stock.fit = classifier.classify(stock.series);
    stock.test = reclassify(stock.series, stock.fit, classifier, simulation, static_cast<std::uint32_t>(i));
  });

  Json rows = Json::array();
  for (const Classified& stock : classified) {
    rows.push_back(stock_row(stock));
    result.figure_data["series"].push_back(fitted_series(stock));
  }
  Json models = Json::array();
  for (const std::string name : Model::names) {
    const auto best =
        std::count_if(rows.begin(), rows.end(), [&](const Json& row) { return row["best"] == name; });
    models.push_back({{"model", name},
                      {"stocks", best},
                      {"share", static_cast<double>(best) / static_cast<double>(rows.size())},
                      {"mean_weight", mean(numbers(rows, "weight_" + name))},
                      {"corrected_share", nullptr}});
  }
  if (simulation.replicates > 0) add_simulation_test(classified, simulation.replicates, models, result);
  result.add_table("models", models);
  result.add_table("stocks", rows);
  result.add_table("shifts", shift_rows(rows));
  left_out.report(result);
  return result;
}

}  // namespace shoal
