#include "host/analyses/common/catch_series.hpp"

namespace shoal {
namespace {

constexpr std::size_t least_catch_years = 5;

}  // namespace

CatchSeries catch_series(const Stock& stock) {
  const auto first = std::find_if(stock.catches.begin(), stock.catches.end(), present);
  const auto end = std::find_if(stock.catches.rbegin(), stock.catches.rend(), present).base();
  return {stock.first_year + static_cast<int>(first - stock.catches.begin()), {first, std::max(first, end)}};
}

CatchSeries modelled_catches(const Stock& stock) {
  const CatchSeries series = catch_series(stock);
  const auto first =
      std::find_if(series.values.begin(), series.values.end(), [](double value) { return value > 0; });
  return {series.first_year + static_cast<int>(first - series.values.begin()), {first, series.values.end()}};
}

std::string catch_series_problem(const Stock& stock) {
  const CatchSeries series = catch_series(stock);
  if (series.values.empty()) return "no catch";
  const auto gap = std::find_if_not(series.values.begin(), series.values.end(), present);
  if (gap != series.values.end()) {
    return fmt::format("catch is missing in {}; fill it in, or start later with {}",
                       series.first_year + (gap - series.values.begin()), option("--from"));
  }
  if (series.values.size() < least_catch_years)
    return fmt::format("fewer than {} years of catch; add years, or remove the stock", least_catch_years);
  return sum(series.values) == 0 ? "catch is always zero" : "";
}

std::vector<Named<double>> catch_statistics(const std::vector<double>& catches) {
  std::vector<Named<double>> statistics;
  for (const std::size_t span : {SIZE_MAX, std::size_t{20}, std::size_t{10}}) {
    const std::vector<double> values(
        catches.end() - static_cast<std::ptrdiff_t>(std::min(span, catches.size())), catches.end());
    const std::string window = span == SIZE_MAX ? "_all" : fmt::format("_last{}", span);
    const double lower = quantile(values, 0.25);
    const double upper = quantile(values, 0.75);
    std::vector<double> inside;
    std::vector<double> clamped;
    for (const double value : values) {
      clamped.push_back(std::clamp(value, lower, upper));
      if (clamped.back() == value) inside.push_back(value);
    }
    statistics.push_back({"mean" + window, mean(values)});
    statistics.push_back({"interquartile_mean" + window, mean(inside)});
    statistics.push_back({"winsorized_mean" + window, mean(clamped)});
    for (const int percent : {10, 25, 50, 75, 90})
      statistics.push_back({fmt::format("p{}{}", percent, window), quantile(values, percent / 100.0)});
  }
  return statistics;
}

double statistic_of(const std::vector<Named<double>>& statistics, const std::string& wanted,
                    const char* key) {
  Names names;
  for (const auto& [name, value] : statistics) {
    if (name == wanted) return value;
    names.push_back(name);
  }
  throw input_error("{} = \"{}\" is unknown. Choose one of: {}.", key, wanted, listing(names, names.size()));
}

}  // namespace shoal
