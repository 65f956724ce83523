#include "host/history/history.hpp"

#include "host/config/config.hpp"

namespace shoal {
namespace {

Json frequency_rows(const Json& frequency) {
  Json rows = Json::array();
  for (const auto& level : frequency.items()) {
    for (const char* grouping : {"decade", "region", "subregion"}) {
      const Json& test = level.value()[grouping];
      if (test.is_null()) continue;
      for (const auto& group : test["counts"].items()) {
        rows.push_back({{"level", level.key()},
                        {"grouping", grouping},
                        {"group", group.key()},
                        {"collapsed", group.value()[0]},
                        {"stocks", group.value()[1]},
                        {"p", test["p"]},
                        {"p_as_published", test["p_as_published"]}});
      }
    }
  }
  return rows;
}

}  // namespace

std::optional<int> first_year_where(const std::vector<double>& biomass,
                                    const std::function<bool(double)>& reached) {
  const auto found = std::find_if(biomass.begin(), biomass.end(), reached);
  return found == biomass.end() ? std::nullopt : std::optional(static_cast<int>(found - biomass.begin()));
}

Result collapse_history(const std::vector<Stock>& stocks, const Config& config) {
  Result result;
  LeftOut left_out;
  const std::vector<ScaledStock> scaled =
      scale_stocks(stocks, small_integer(config, "min_years"), left_out, result.warnings);
  result.summary = {{"stocks", scaled.size()},
                    {"frequency", collapse_frequency(scaled, config, result.warnings)}};
  result.files.push_back(csv_file("frequency.csv", frequency_rows(result.summary["frequency"])));
  add_anatomy(scaled, config, result);
  add_replay(scaled, config, result);
  left_out.report(result);

  Json rows = Json::array();
  Json& series = result.figure_data["series"] = Json::array();
  for (const ScaledStock& stock : scaled) {
    std::vector<double> surplus;
    for (int t = 0; t < stock.size(); ++t) {
      surplus.push_back(stock.surplus(t));
      if (!present(stock.b[t])) continue;
      rows.push_back({{"stock", stock.name},
                      {"year", stock.first_year + t},
                      {"b", stock.b[t]},
                      {"f", stock.f[t]},
                      {"sp", surplus[t]}});
    }
    series.push_back({{"stock", stock.name},
                      {"first_year", stock.first_year},
                      {"biomass", stock.b},
                      {"production", surplus}});
  }
  result.files.push_back(csv_file("scaled_series.csv", std::move(rows)));
  return result;
}

}  // namespace shoal
