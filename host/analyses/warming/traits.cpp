// Regresses the effects on traits of the stocks, over all stocks and within groups such as species.
#include "host/analyses/warming/data.hpp"
#include "host/stats/inference.hpp"
#include "host/stats/quantiles.hpp"
#include "host/stats/ranks.hpp"
#include "host/tables/cells.hpp"

namespace shoal {
namespace {

constexpr const char* mean_trait = "covariate_mean";
constexpr std::size_t least_stocks_for_quantiles = 5;

/// A trait that is computed from the fitted years, and so needs no column. Trends are per year.
std::optional<double> derived_trait(const Observations& stock, const std::string& trait) {
  if (trait == mean_trait) return stock.covariate_mean;
  if (trait == "covariate_trend") return least_squares(stock.years, stock.covariate).slope;
  if (trait == "biomass_trend") return least_squares(stock.years, stock.biomass).slope;
  return std::nullopt;
}

/// Each stock's value in the column: as numbers if all the values are numbers, and otherwise as text.
Value::List trait_values(const WarmingData& data, const std::string& column) {
  Value::List texts(data.stocks.size());
  Value::List numbers(data.stocks.size());
  bool is_known = false;
  bool are_numbers = true;
  for (std::size_t i = 0; i < data.stocks.size(); ++i) {
    const auto found = data.stocks[i]->attributes.find(column);
    if (found == data.stocks[i]->attributes.end()) continue;
    const std::optional<double> number = parse_number(found->second, Decimal::point);
    texts[i] = found->second;
    numbers[i] = number.value_or(missing);
    is_known = true;
    are_numbers &= number.has_value();
  }
  if (is_known) return are_numbers ? numbers : texts;
  if (!derived_trait(data.observations.front(), column)) {
    throw input_error(
        "no stock has a value in a column \"{}\" to plot against. Check the name, or add it with {}. "
        "Without a column there are covariate_mean, covariate_trend and biomass_trend.",
        column, option("--stock-table"));
  }
  for (std::size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = derived_trait(data.observations[i], column).value_or(missing);
  return numbers;
}

/// The stocks that have a number for a trait.
struct TraitPoints {
  std::vector<double> values;
  std::vector<double> thetas;

  void add(const Value& value, const StockEffect& stock) {
    if (!value.is_number() || !present(value.number())) return;
    values.push_back(value.number());
    thetas.push_back(stock.effect.theta);
  }
  [[nodiscard]] bool suffice(std::size_t least_stocks) const {
    return values.size() >= least_stocks && quantile(values, 0) < quantile(values, 1);
  }
};

void add_quantiles(const Named<Value::List>& trait, WarmingResult& result) {
  TraitPoints points;
  for (std::size_t i = 0; i < result.stocks.size(); ++i) points.add(trait.value[i], result.stocks[i]);
  if (points.values.empty()) return;
  if (!points.suffice(least_stocks_for_quantiles)) {
    result.warnings.push_back(
        fmt::format("there is no quantile regression on {}, which needs {} stocks that differ in it",
                    trait.name, least_stocks_for_quantiles));
    return;
  }
  for (const double share : result.settings.quantiles) {
    const Line line = quantile_line(points.values, points.thetas, share);
    result.trait_quantiles.push_back({trait.name, share, points.values.size(), line.intercept, line.slope});
  }
}

void add_within_slopes(const WarmingData& data, const std::string& column, const Named<Value::List>& trait,
                       WarmingResult& result) {
  std::map<std::string, TraitPoints> groups;
  for (std::size_t i = 0; i < data.stocks.size(); ++i) {
    const auto group = data.stocks[i]->attributes.find(column);
    if (group != data.stocks[i]->attributes.end())
      groups[group->second].add(trait.value[i], result.stocks[i]);
  }
  if (groups.empty())
    throw input_error(
        "no stock has a value in a column \"{}\" to compare within. Check the name, or add it with {}.",
        column, option("--stock-table"));
  for (const auto& [group, points] : groups) {
    if (!points.suffice(result.settings.within_stocks)) continue;
    const double slope = theil_sen_slope(points.values, points.thetas);
    std::vector<double> intercepts = points.thetas;
    for (std::size_t i = 0; i < intercepts.size(); ++i) intercepts[i] -= slope * points.values[i];
    result.within_slopes.push_back({.trait = trait.name,
                                    .group = group,
                                    .intercept = median(intercepts),
                                    .slope = slope,
                                    .p = kendall_p(points.values, points.thetas),
                                    .values = points.values,
                                    .thetas = points.thetas});
  }
}

}  // namespace

void add_traits(const WarmingData& data, WarmingResult& result) {
  const WarmingSettings& settings = result.settings;
  Names traits;
  for (const std::string& column : settings.against) {
    if (is_among(traits, column)) continue;
    traits.push_back(column);
    result.against.push_back({column, trait_values(data, column)});
    add_quantiles(result.against.back(), result);
  }
  if (!settings.within) return;
  if (!is_among(traits, mean_trait))
    add_within_slopes(data, *settings.within, {mean_trait, trait_values(data, mean_trait)}, result);
  for (const Named<Value::List>& trait : result.against)
    add_within_slopes(data, *settings.within, trait, result);
  if (!result.within_slopes.empty()) return;
  result.warnings.push_back(
      fmt::format("no {} has {} stocks, so there is no slope within one. Lower warming.within_stocks",
                  *settings.within, settings.within_stocks));
}

}  // namespace shoal
