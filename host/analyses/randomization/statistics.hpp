// The nine statistics of the test: observed, simulated, tallied and reported.
#pragma once

#include "host/analyses/fit/fitted_stocks.hpp"
#include "host/engine/job.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// One Measure of the real stocks that have it.
std::vector<double> observed_values(const Study& study, int measure);

/// The statistics of the real stocks.
std::vector<Observed> observe(const Study& study, const kernels::Scoring& scoring, double peak_coverage);

/// A task that tallies the statistics under each of the experiment's scorings, against what observe() gave
/// for it.
Task statistics_task(kernels::Experiment experiment, const Study& study,
                     std::vector<std::vector<Observed>> observed);

/// How many of a tally's counts such a task uses.
std::size_t statistics_counts(std::size_t scorings);

/// Of such a task once it is finished.
const TestFacts& facts_of(const TaskState& state);
std::vector<TestedStatistic> tested_statistics(const TaskState& state, std::size_t scoring);

/// Adds a warning, once, if the null's series fall too far for single precision.
void warn_of_deep_falls(const std::vector<TestedStatistic>& statistics, Names& warnings);

/// The real stocks that meet the definition; none if the study cannot tell.
std::vector<CollapsedStock> collapsed_stocks(const Study& study, const kernels::Definition& definition);

/// The real stocks of which the definition can judge no year.
Names unjudged_stocks(const Study& study, const kernels::Definition& definition);

}  // namespace shoal
