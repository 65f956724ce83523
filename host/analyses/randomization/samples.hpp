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

/// The window of one slot, with the parameters behind it.
SimulatedSeries sample_window(const kernels::Experiment& experiment, std::uint64_t replicate, int slot,
                              const Team& team);

/// The accepted attempts of the first `count` series, which are each replicate's slots in turn.
std::vector<kernels::reference::Attempt> sample_attempts(const kernels::Experiment& experiment,
                                                         std::size_t count, const Team& team,
                                                         std::uint64_t first_replicate = 0);

/// Only their parameters, which cost far less.
std::vector<DensityCentre> sample_parameters(const kernels::Experiment& experiment, std::size_t count,
                                             const Team& team);

/// About 30 bins. A statistic that moves in steps gets a whole number of them in each bin, or the bars would
/// ripple.
std::optional<Histogram> histogram(const std::vector<double>& values, double step = 0);

/// Of series of one length.
Fan fan_of(const std::vector<std::vector<double>>& series);

}  // namespace shoal
