#include "host/data_poor/catch_series.hpp"

#include "host/io/text.hpp"

namespace shoal {
namespace {

constexpr std::size_t least_catch_years = 5;

std::string status_class(const std::string& label) {
  if (label == "undeveloped" || label == "developing") return "under";
  return label == "exploited" || label == "fully exploited" ? "fully" : "over";
}

}  // namespace

CatchSeries catch_series(const Stock& stock) {
  const auto first = std::find_if(stock.catches.begin(), stock.catches.end(), present);
  const auto end = std::find_if(stock.catches.rbegin(), stock.catches.rend(), present).base();
  return {stock.first_year + static_cast<int>(first - stock.catches.begin()), {first, std::max(first, end)}};
}

std::string catch_series_problem(const Stock& stock) {
  const CatchSeries series = catch_series(stock);
  if (series.values.empty()) return "no catch";
  const auto gap = std::find_if_not(series.values.begin(), series.values.end(), present);
  if (gap != series.values.end()) {
    return fmt::format("catch is missing in {}; fill it in, or start later with --from",
                       series.first_year + (gap - series.values.begin()));
  }
  if (series.values.size() < least_catch_years)
    return fmt::format("fewer than {} years of catch", least_catch_years);
  return sum(series.values) == 0 ? "catch is always zero" : "";
}

Json catch_statistics(const std::vector<double>& catches) {
  Json statistics = Json::object();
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
    statistics.update({{"mean" + window, mean(values)},
                       {"interquartile_mean" + window, mean(inside)},
                       {"winsorized_mean" + window, mean(clamped)}});
    for (const int percent : {10, 25, 50, 75, 90})
      statistics[fmt::format("p{}{}", percent, window)] = quantile(values, percent / 100.0);
  }
  return statistics;
}

std::vector<std::string> status_plot_2002(const std::vector<double>& catches) {
  const auto peak = std::max_element(catches.begin(), catches.end());
  std::vector<std::string> labels;
  for (auto year = catches.begin(); year != catches.end(); ++year) {
    const double share = *year / *peak;
    const char* low = year < peak ? "undeveloped" : "collapsed";
    const char* middling = year < peak ? "developing" : "overfished";
    labels.emplace_back(share > 0.5 ? "fully exploited" : share < 0.1 ? low : middling);
  }
  return labels;
}

std::vector<std::string> status_plot_2013(const std::vector<double>& catches) {
  const auto peak = std::max_element(catches.begin(), catches.end());
  std::vector<std::string> labels;
  bool has_collapsed = false;
  for (auto year = catches.begin(); year != catches.end(); ++year) {
    const double share = *year / *peak;
    if ((year == peak && year + 1 == catches.end()) || (year < peak && share <= 0.5)) {
      labels.emplace_back("developing");
    } else {
      labels.emplace_back(share > 0.5     ? "exploited"
                          : share < 0.1   ? "collapsed"
                          : has_collapsed ? "rebuilding"
                                          : "overexploited");
    }
    has_collapsed |= labels.back() == "collapsed";
  }
  return labels;
}

Result stock_status_plots(const std::vector<Stock>& stocks) {
  Result result;
  LeftOut left_out;
  note_assessments(stocks, result.warnings);
  Json latest = Json::array();
  Json years = Json::array();
  for (const Stock* stock : usable_stocks(stocks, catch_series_problem, "", left_out)) {
    const CatchSeries series = catch_series(*stock);
    const std::vector<std::string> first_rule = status_plot_2002(series.values);
    const std::vector<std::string> second_rule = status_plot_2013(series.values);
    for (std::size_t t = 0; t < series.values.size(); ++t) {
      years.push_back({{"stock", stock->name},
                       {"year", series.first_year + t},
                       {"catch", series.values[t]},
                       {"ssp2002", first_rule[t]},
                       {"ssp2002_class", status_class(first_rule[t])},
                       {"ssp2013", second_rule[t]},
                       {"ssp2013_class", status_class(second_rule[t])}});
    }
    latest.push_back(years.back());
  }
  result.add_table("stocks", latest);
  result.add_table("years", years);
  left_out.report(result);
  return result;
}

}  // namespace shoal
