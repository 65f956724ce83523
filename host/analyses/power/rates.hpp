// Computes the test's size (its false positive rate) and its power from the studies of every world.
#pragma once

#include "host/analyses/power/worlds.hpp"
#include "host/analyses/randomization/studies.hpp"

namespace shoal {

/// The statistics of each world's studies, in the order of every_world.
using WorldValues = std::array<StudyValues, every_world.size()>;

StatisticPower statistic_power(const WorldValues& values, int index, const TestedStatistic& real,
                               double significance);

}  // namespace shoal
