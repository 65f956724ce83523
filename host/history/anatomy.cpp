#include "host/config/config.hpp"
#include "host/history/history.hpp"
#include "host/stats/inference.hpp"

namespace shoal {
namespace {

struct Anchored {
  const ScaledStock* stock;
  bool collapsed;
  int anchor;  ///< index of the collapse year, or of the minimum
};

std::vector<Anchored> anchor_stocks(const std::vector<ScaledStock>& stocks, const Config& config) {
  const double threshold = config.number("threshold");
  std::vector<Anchored> anchored;
  for (const ScaledStock& stock : stocks) {
    if (!stock.total_biomass || std::ssize(present_values(stock.f)) < config.integer("history.fishing_years"))
      continue;
    const double minimum = quantile(present_values(stock.b), 0);
    const bool collapsed = minimum < threshold;
    const auto anchor =
        first_year_where(stock.b, [&](double b) { return collapsed ? b < threshold : b == minimum; });
    if (anchor && (collapsed || minimum > config.number("history.spared")))
      anchored.push_back({&stock, collapsed, *anchor});
  }
  return anchored;
}

Json composites(const std::vector<Anchored>& anchored, int window) {
  using Series = double (ScaledStock::*)(int) const;
  const std::vector<std::pair<std::string, Series>> quantities{
      {"b", &ScaledStock::biomass}, {"f", &ScaledStock::rate}, {"sp", &ScaledStock::surplus}};
  Json rows = Json::array();
  for (const bool collapsed : {true, false}) {
    for (const auto& [name, series] : quantities) {
      for (int offset = -window; offset <= window; ++offset) {
        std::vector<double> values;
        for (const Anchored& each : anchored) {
          if (each.collapsed == collapsed) values.push_back((each.stock->*series)(each.anchor + offset));
        }
        values = present_values(values);
        std::sort(values.begin(), values.end());
        // The paper trims production, whose extremes are wild.
        if (name == "sp" && values.size() > 2) values = {values.begin() + 1, values.end() - 1};
        if (values.empty()) continue;
        rows.push_back(
            {{"collapsed", collapsed},
             {"quantity", name},
             {"offset", offset},
             {"stocks", values.size()},
             {"mean", mean(values)},
             {"standard_error", standard_deviation(values) / std::sqrt(static_cast<double>(values.size()))}});
      }
    }
  }
  return rows;
}

}  // namespace

void add_anatomy(const std::vector<ScaledStock>& stocks, const Config& config, Result& result) {
  const std::vector<Anchored> anchored = anchor_stocks(stocks, config);
  const int lead = small_integer(config, "history.lead");
  Json rows = Json::array();
  Json collapsed = Json::array();
  Json spared = Json::array();
  for (const Anchored& each : anchored) {
    const ScaledStock& stock = *each.stock;
    double fishing = 0;
    double production = 0;
    for (int t = each.anchor - lead; t < each.anchor; ++t) {
      fishing += stock.rate(t);
      production += stock.surplus(t);
    }
    if (!present(production)) continue;
    rows.push_back({{"stock", stock.name},
                    {"collapsed", each.collapsed},
                    {"year", stock.first_year + each.anchor},
                    {"f", fishing / lead},
                    {"sp", production / lead},
                    {"actual", stock.b[each.anchor]},
                    {"unfished", stock.b[each.anchor - lead] + production}});
    (each.collapsed ? collapsed : spared).push_back(rows.back());
  }
  const auto compared = [&](const std::string& key) {
    return Json{mean(numbers(collapsed, key)), mean(numbers(spared, key)),
                welch_p(numbers(collapsed, key), numbers(spared, key))};
  };
  const std::vector<double> actual = numbers(collapsed, "actual");
  const std::vector<double> unfished = numbers(collapsed, "unfished");
  std::vector<double> ratios;
  for (std::size_t i = 0; i < actual.size(); ++i) {
    if (actual[i] > 0) ratios.push_back(unfished[i] / actual[i]);
  }
  const double threshold = config.number("threshold");
  result.summary["anatomy"] = {
      {"n", {collapsed.size(), spared.size()}},
      {"fishing_rate", compared("f")},
      {"production", compared("sp")},
      {"still_collapse_unfished",
       std::count_if(unfished.begin(), unfished.end(), [&](double b) { return b < threshold; })},
      {"mean_ratio_unfished", mean(ratios)},
      {"ratio_of_means_unfished", mean(unfished) / mean(actual)},
      {"stocks", rows}};
  result.files.push_back(csv_file("anatomy.csv", rows));
  result.add_table("composites", composites(anchored, small_integer(config, "history.window")));
}

}  // namespace shoal
