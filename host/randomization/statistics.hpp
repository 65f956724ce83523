// The nine statistics of the test: observed, simulated, tallied and reported.
#pragma once

#include "host/engine/job.hpp"
#include "host/fit/study.hpp"

namespace shoal {

struct Stat {
  enum : int {
    median_minimum,
    share_collapsed,
    mean_collapsed_minimum,
    mean_recovery_years,
    peak_share_collapsed,
    peak_share_below,
    median_maximum,
    median_cv,
    median_beta,
    count
  };
};

using Statistics = std::array<double, Stat::count>;

std::string statistic_name(int statistic, double peak_level);

/// -1 if low values are the extreme ones, +1 if high.
int extreme_side(int statistic);

/// One Measure of the real stocks that have it.
std::vector<double> observed_values(const Study& study, int measure);

/// The statistics of the real stocks, as a list of `name`, `observed` and, where that is absent,
/// `not_available`.
Json observe(const Study& study, const kernels::Scoring& scoring, double peak_coverage);

/// The statistics of one simulated replicate; NaN where one does not exist.
Statistics simulated_statistics(const kernels::Outcome& outcome, int scoring, int slots,
                                std::size_t replicate);

/// A task that tallies the statistics under each of the experiment's scorings. Its facts are `observed`, a
/// list with what observe() gave for each scoring, and the numbers of `stocks` and `fitted_stocks`.
Task statistics_task(kernels::Experiment experiment, const Study& study, const Json& observed);

/// How many of a tally's counts such a task uses.
std::size_t statistics_counts(std::size_t scorings);

/// The `statistics` object of a result, for one scoring of a finished task.
Json statistics_json(const TaskProgress& progress, std::size_t scoring);

}  // namespace shoal
