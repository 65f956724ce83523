#include "shoal/status_plots.hpp"

#include "host/analyses/common/catch_series.hpp"

namespace shoal {
namespace {

/// Both rules classify a year's catch by these fractions of the peak catch.
constexpr double high_share = 0.5;
constexpr double low_share = 0.1;

const char* label_2002(double share, bool is_before_peak) {
  if (share > high_share) return "fully exploited";
  if (share < low_share) return is_before_peak ? "undeveloped" : "collapsed";
  return is_before_peak ? "developing" : "overfished";
}

const char* label_2013(double share, bool is_before_peak, bool has_collapsed) {
  if (share > high_share) return "exploited";
  if (is_before_peak) return "developing";
  if (share < low_share) return "collapsed";
  return has_collapsed ? "rebuilding" : "overexploited";
}

}  // namespace

Exploitation class_of_label(const std::string& label) {
  if (label == "undeveloped" || label == "developing") return Exploitation::under;
  return label == "exploited" || label == "fully exploited" ? Exploitation::fully : Exploitation::over;
}

std::vector<std::string> status_plot_2002(const std::vector<double>& catches) {
  const auto peak = std::max_element(catches.begin(), catches.end());
  std::vector<std::string> labels;
  for (auto year = catches.begin(); year != catches.end(); ++year)
    labels.emplace_back(label_2002(*year / *peak, year < peak));
  return labels;
}

std::vector<std::string> status_plot_2013(const std::vector<double>& catches) {
  const auto peak = std::max_element(catches.begin(), catches.end());
  std::vector<std::string> labels;
  bool has_collapsed = false;
  for (auto year = catches.begin(); year != catches.end(); ++year) {
    labels.emplace_back(label_2013(*year / *peak, year < peak, has_collapsed));
    has_collapsed |= labels.back() == "collapsed";
  }
  // If the highest catch is the last, the fishery may not have peaked yet.
  if (peak + 1 == catches.end()) labels.back() = "developing";
  return labels;
}

StatusPlotsResult status_plots(const Dataset& data, const Context& context) {
  StatusPlotsResult result;
  take_input(data, result);
  const Team team(context);
  note_assessments(data.stocks, result.warnings);
  std::vector<LeftOut> left_out;
  const std::vector<const Stock*> usable = usable_stocks(data.stocks, catch_series_problem, "", left_out);
  for (const Stock* stock : usable) {
    const CatchSeries series = catch_series(*stock);
    const Names first_rule = status_plot_2002(series.values);
    const Names second_rule = status_plot_2013(series.values);
    for (int t = 0; t < std::ssize(series.values); ++t) {
      result.years.push_back({.stock = stock->name,
                              .year = series.first_year + t,
                              .landed = series.values[t],
                              .ssp2002 = first_rule[t],
                              .ssp2002_class = class_of_label(first_rule[t]),
                              .ssp2013 = second_rule[t],
                              .ssp2013_class = class_of_label(second_rule[t])});
    }
    result.stocks.push_back(result.years.back());
    team.report(result.stocks.size(), usable.size());
  }
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
