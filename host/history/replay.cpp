#include "host/config/config.hpp"
#include "host/history/history.hpp"

namespace shoal {
namespace {

/// Null if the stock cannot be replayed. Under the growth model, production is in proportion to biomass.
Json replay(const ScaledStock& stock, double limit, int years, bool growth) {
  const auto start = first_year_where(stock.b, [&](double b) { return b <= limit; });
  if (!stock.total_biomass || !start) return nullptr;
  double biomass = stock.b[*start];
  double rule_minimum = biomass;
  double actual_minimum = biomass;
  double extra_catch = 0;
  for (int t = *start; t < *start + years; ++t) {
    if (!present(stock.biomass(t) + stock.rate(t))) return nullptr;
    rule_minimum = std::min(rule_minimum, biomass);
    actual_minimum = std::min(actual_minimum, stock.b[t]);
    const double rate = biomass > limit ? stock.f[t] : 0;
    extra_catch += rate * biomass - stock.f[t] * stock.b[t];
    const double production = stock.surplus(t) * (growth && stock.b[t] > 0 ? biomass / stock.b[t] : 1);
    biomass = std::max(biomass * (1 - rate) + production, 0.0);
  }
  double whole_catch = 0;
  for (int t = 0; t < stock.size(); ++t)
    whole_catch += present(stock.f[t] * stock.b[t]) ? stock.f[t] * stock.b[t] : 0;
  return {{"stock", stock.name},
          {"start", stock.first_year + *start},
          {"actual_minimum", actual_minimum},
          {"rule_minimum", rule_minimum},
          {"catch_change", whole_catch > 0 ? extra_catch / whole_catch : 0}};
}

}  // namespace

void add_replay(const std::vector<ScaledStock>& stocks, const Config& config, Result& result) {
  const auto collapsed = [threshold = config.number("threshold")](const std::vector<double>& minima) {
    return std::count_if(minima.begin(), minima.end(), [&](double b) { return b < threshold; });
  };
  Json table = Json::array();
  for (const std::string model : {"production", "growth"}) {
    Json rows = Json::array();
    std::vector<double> ratios;
    for (const ScaledStock& stock : stocks) {
      const Json row = replay(stock, config.number("history.closure_limit"),
                              small_integer(config, "history.closure_years"), model == "growth");
      if (row.is_null()) continue;
      rows.push_back(row);
      table.push_back(joined({{"model", model}}, row));
      if (number(row["actual_minimum"]) > 0)
        ratios.push_back(number(row["rule_minimum"]) / number(row["actual_minimum"]));
    }
    const std::vector<double> actual = numbers(rows, "actual_minimum");
    const std::vector<double> ruled = numbers(rows, "rule_minimum");
    result.summary["closure"][model] = {{"n", rows.size()},
                                        {"mean_minimum_ratio", mean(ratios)},
                                        {"ratio_of_mean_minima", mean(ruled) / mean(actual)},
                                        {"collapsed", {collapsed(actual), collapsed(ruled)}},
                                        {"mean_catch_change", mean(numbers(rows, "catch_change"))},
                                        {"stocks", rows}};
  }
  result.files.push_back(csv_file("replay.csv", table));
}

}  // namespace shoal
