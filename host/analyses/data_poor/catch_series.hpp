// What catch alone can say: its statistics, and the stock-status plots (docs/data-poor.md).
#pragma once

#include "host/analyses/common/series.hpp"

namespace shoal {

/// From the first year with a catch to the last, zeros included.
struct CatchSeries {
  int first_year = 0;
  std::vector<double> values;
};

CatchSeries catch_series(const Stock& stock);

/// Why the stock's catch cannot be used; empty if it can.
std::string catch_series_problem(const Stock& stock);

/// Eight statistics over all, the last 20 and the last 10 years, with names such as "p25_last10".
std::vector<Named<double>> catch_statistics(const std::vector<double>& catches);

/// The label of each year by Froese and Kesner-Reyes (2002), and by Kleisner et al. (2013).
std::vector<std::string> status_plot_2002(const std::vector<double>& catches);
std::vector<std::string> status_plot_2013(const std::vector<double>& catches);

}  // namespace shoal
