// Samples of an experiment, for figures. A back end keeps only the statistics of its series, so the reference
// makes them again from the same draws.
#pragma once

#include "host/core/parallel.hpp"
#include "kernels/reference/attempt.hpp"
#include "shoal/fan.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// The ends of a central 95% interval.
constexpr Interval central_95{0.025, 0.975};

/// The window of one slot, with the parameters that it was simulated from.
SimulatedSeries sample_window(const kernels::Experiment& experiment, std::uint64_t replicate, int slot,
                              const Team& team);

/// The accepted attempts of the first `count` series, ordered by replicate and then by slot.
std::vector<kernels::reference::Attempt> sample_attempts(const kernels::Experiment& experiment,
                                                         std::size_t count, const Team& team,
                                                         std::uint64_t first_replicate = 0);

/// The parameters of the first `count` accepted attempts, which is much cheaper than their series.
std::vector<DensityCentre> sample_parameters(const kernels::Experiment& experiment, std::size_t count,
                                             const Team& team);

/// Makes about 30 bins. If the values are multiples of `step`, so is the width of a bin, since bins that
/// held unequal numbers of possible values would make the bars uneven.
std::optional<Histogram> histogram(const std::vector<double>& values, double step = 0);

/// The quantiles, in each year, of series that all have the same length.
Fan fan_of(const std::vector<std::vector<double>>& series);

}  // namespace shoal
