#pragma once

#include "host/io/json.hpp"

namespace shoal {

/// The points of a sweep sorted into the levels of one axis. A sampled range is cut into five equal classes.
struct AxisLevels {
  std::vector<std::string> labels;
  std::vector<std::size_t> level_of_point;
};

AxisLevels axis_levels(const Json& points, const std::string& axis, bool sampled);

/// One field of one statistic at every point; NaN where the point did not run.
std::vector<double> point_values(const Json& points, const std::string& statistic, const std::string& field);

/// How far each axis moves the two main statistics, as rows, the most influential axis first.
Json axis_influence(const Json& points, const Json& plan);

}  // namespace shoal
