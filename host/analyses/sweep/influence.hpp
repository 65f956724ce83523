#pragma once

#include "shoal/sweep.hpp"

namespace shoal {

/// The points of a sweep sorted into the levels of one axis. A sampled range is cut into five equal classes.
struct AxisLevels {
  std::vector<std::string> labels;
  std::vector<std::size_t> level_of_point;
};

AxisLevels axis_levels(const SweepResult& sweep, const std::string& axis);

/// One field of one statistic at every point; NaN where the point did not run.
std::vector<double> point_values(const std::vector<SweepPoint>& points, statistic::Index index,
                                 double TestedStatistic::*field);

/// TestedStatistic::best_p() of one statistic at every point; NaN where the point did not run.
std::vector<double> best_p_values(const std::vector<SweepPoint>& points, statistic::Index index);

/// How far each axis moves the two main statistics, as rows, the most influential axis first.
std::vector<AxisInfluence> axis_influence(const SweepResult& sweep);

}  // namespace shoal
