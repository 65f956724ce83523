#include "host/analyses/warming/data.hpp"

#include <set>

namespace shoal {
namespace {

constexpr std::size_t least_pooled_stocks = 3;

/// The unscaled observations of the years that have biomass, catch, the covariate and the next biomass.
Observations raw_observations(const Stock& stock, const std::vector<double>& covariate) {
  Observations raw;
  raw.stock = stock.name;
  for (int t = 0; t + 1 < std::ssize(stock.biomass); ++t) {
    const double production = stock.biomass[t + 1] - stock.biomass[t] + stock.catches[t] * stock.catch_scale;
    if (!present(production) || !present(covariate[t]) || stock.biomass[t] == 0) continue;
    raw.years.push_back(stock.first_year + t);
    raw.biomass.push_back(stock.biomass[t]);
    raw.production.push_back(production);
    raw.covariate.push_back(covariate[t]);
  }
  return raw;
}

/// Without pooling, a stock whose fit has no optimum is left out, and the other stocks are still fitted.
void drop_unfitted(WarmingData& data, const WarmingSettings& settings, std::vector<LeftOut>& left_out) {
  const Names unfitted = fit_warming(data.observations, data.model(settings)).unfitted;
  const char* reason =
      "fitted alone, its r or σ runs to 0, or its K or effect without limit; check its catch and biomass, or "
      "pool it with other stocks";
  if (unfitted.size() == data.stocks.size())
    throw RunError(fmt::format("there is no result for {}: {}.", listing(unfitted), reason));
  for (const std::string& name : unfitted) left_out.push_back({name, reason});
  std::erase_if(data.stocks, [&](const Stock* stock) { return is_among(unfitted, stock->name); });
  std::erase_if(data.observations,
                [&](const Observations& stock) { return is_among(unfitted, stock.stock); });
}

}  // namespace

std::string warming_problem(const Stock& stock, const WarmingSettings& settings) {
  if (std::string problem = production_problem(stock); !problem.empty()) return problem;
  const std::string name = settings.covariate;
  if (!stock.covariates.contains(name))
    return fmt::format("no column {}; {} names another", name, option("--covariate"));
  const std::vector<double> covariate = raw_observations(stock, stock.covariates.at(name)).covariate;
  if (std::ssize(covariate) < settings.min_years) {
    return fmt::format("fewer than {} years with production and {}", settings.min_years, name);
  }
  return quantile(covariate, 0) == quantile(covariate, 1) ? name + " is constant" : "";
}

WarmingData warming_data(const std::vector<Stock>& stocks, const WarmingSettings& settings,
                         std::vector<LeftOut>& left_out) {
  require_biomass(stocks);
  WarmingData data;
  data.stocks = usable_stocks(
      stocks, [&](const Stock& stock) { return warming_problem(stock, settings); }, "warming.min_years",
      left_out);
  data.is_pooled = !settings.unpooled && data.stocks.size() >= least_pooled_stocks;
  std::vector<std::size_t> file_orders;
  file_orders.reserve(data.stocks.size());
  for (const Stock* stock : data.stocks) file_orders.push_back(stock->file_order);
  std::sort(file_orders.begin(), file_orders.end());
  for (const Stock* stock : data.stocks) {
    Observations& each =
        data.observations.emplace_back(raw_observations(*stock, stock->covariates.at(settings.covariate)));
    each.highest_biomass = quantile(each.biomass, 1);
    each.covariate_mean = mean(each.covariate);
    for (double& value : each.biomass) value /= each.highest_biomass;
    for (double& value : each.production) value /= each.highest_biomass;
    for (double& value : each.covariate) value -= each.covariate_mean;
    // The code of Free (2018) adds the running total of the penalty once for each stock. A stock's penalty
    // therefore counts once for itself and once for every later stock in the file.
    const auto from_end =
        file_orders.end() - std::lower_bound(file_orders.begin(), file_orders.end(), stock->file_order);
    each.penalty_weight = settings.penalty_weight *
                          (settings.penalty == Penalty::published ? static_cast<double>(from_end) : 1);
  }
  if (!data.is_pooled) drop_unfitted(data, settings, left_out);
  return data;
}

void WarmingData::group_by(const std::string& column) {
  groups.clear();
  if (column.empty()) return;
  std::set<std::string> values;
  std::vector<std::string> lacking;
  for (const Stock* stock : stocks) {
    if (stock->attributes.contains(column)) {
      values.insert(stock->attributes.at(column));
    } else {
      lacking.push_back(stock->name);
    }
  }
  if (!lacking.empty()) {
    throw input_error(
        "there is no value of \"{}\" to group by for {}. Check the name, add the column with {}, or leave "
        "them out with {}.",
        column, listing(lacking), option("--stock-table"), option("--exclude"));
  }
  if (values.size() < 2 || values.size() == stocks.size()) {
    throw input_error(
        "\"{}\" puts the stocks in {}, so groups cannot be told from stocks. Group by another column.",
        column, counted(values.size(), "group"));
  }
  groups.assign(values.begin(), values.end());
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    observations[i].group =
        std::lower_bound(groups.begin(), groups.end(), stocks[i]->attributes.at(column)) - groups.begin();
  }
}

WarmingModel WarmingData::model(const WarmingSettings& settings) const {
  return {.shape = settings.shape,
          .capacity_limit = settings.capacity_limit,
          .groups = groups.size(),
          .is_pooled = is_pooled};
}

double msy_at_mean(const Observations& stock, const FittedParameters& parameters, double shape) {
  return std::exp(parameters[parameter::log_capacity] + parameters[parameter::log_rate]) *
         stock.highest_biomass / std::pow(1 + shape, (1 + shape) / shape);
}

}  // namespace shoal
