// A stock's catch series, its summary statistics, and the stock-status plots (docs/catch-only.md).
#pragma once

#include "host/analyses/common/series.hpp"
#include "shoal/status_plots.hpp"

namespace shoal {

/// The catches from the first year that has a value to the last, including zeros.
struct CatchSeries {
  int first_year = 0;
  std::vector<double> values;

  [[nodiscard]] int last_year() const { return first_year + static_cast<int>(values.size()) - 1; }
};

CatchSeries catch_series(const Stock& stock);

/// The series without its leading zeros, which is what the catch-only models are fitted to.
CatchSeries modelled_catches(const Stock& stock);

/// Why the stock's catch cannot be used, as marked text. It is empty if the catch can be used.
std::string catch_series_problem(const Stock& stock);

/// Eight statistics over all, the last 20 and the last 10 years, with names such as "p25_last10".
std::vector<Named<double>> catch_statistics(const std::vector<double>& catches);

/// Looks up the statistic named `wanted`. If there is none, the InputError names the setting `key`.
double statistic_of(const std::vector<Named<double>>& statistics, const std::string& wanted, const char* key);

/// The label of each year by Froese and Kesner-Reyes (2002), and by Kleisner et al. (2013).
std::vector<std::string> status_plot_2002(const std::vector<double>& catches);
std::vector<std::string> status_plot_2013(const std::vector<double>& catches);

Exploitation class_of_label(const std::string& label);

}  // namespace shoal
