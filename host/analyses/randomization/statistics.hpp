// The nine statistics of the test: observed, simulated, tallied and reported.
#pragma once

#include "host/analyses/fit/fitted_data.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// The values of one kernels::Measure for the real stocks, leaving out those that lack it.
std::vector<double> observed_values(const FittedData& fits, int measure);

/// The statistics of the real stocks.
std::vector<Observed> observe(const FittedData& fits, const kernels::Scoring& scoring, double peak_coverage);

/// Makes a task that compares each replicate's statistics with those of the real stocks. `observed` holds the
/// result of observe() for each of the experiment's scorings.
Task statistics_task(kernels::Experiment experiment, const FittedData& fits,
                     std::vector<std::vector<Observed>> observed);

/// The number of entries of Tally::counts that a statistics_task() uses.
std::size_t statistics_counts(std::size_t scorings);

/// These two functions read the state of a finished statistics_task().
const TestFacts& facts_of(const TaskState& state);
std::vector<TestedStatistic> tested_statistics(const TaskState& state, std::size_t scoring);

/// Adds a warning, once, if the null's series fall too far for single precision.
void warn_of_deep_falls(const std::vector<TestedStatistic>& statistics, Names& warnings);

/// The real stocks that meet the definition. It is empty if that needs series and the input is a fit table.
std::vector<CollapsedStock> collapsed_stocks(const FittedData& fits, const kernels::Definition& definition);

/// The real stocks that have no year in which the definition can be evaluated.
Names unjudged_stocks(const FittedData& fits, const kernels::Definition& definition);

}  // namespace shoal
