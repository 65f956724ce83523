// From the studies of every world to the test's size and power.
#pragma once

#include "host/analyses/power/worlds.hpp"
#include "host/analyses/randomization/studies.hpp"

namespace shoal {

/// In the order of every_world.
using WorldValues = std::array<StudyValues, every_world.size()>;

StatisticPower statistic_power(const WorldValues& values, int index, const TestedStatistic& real,
                               double significance);

}  // namespace shoal
