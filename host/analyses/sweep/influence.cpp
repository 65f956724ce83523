#include "host/analyses/sweep/influence.hpp"

#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

struct Spread {
  double range = 0;           ///< the gap between the means of the highest and the lowest level
  double variance_share = 0;  ///< the share of the variance that the levels explain
};

Spread effect_on(const std::vector<double>& values, const AxisLevels& levels) {
  std::vector<std::vector<double>> groups(levels.labels.size());
  for (std::size_t point = 0; point < values.size(); ++point) {
    if (present(values[point])) groups[levels.level_of_point[point]].push_back(values[point]);
  }
  const std::vector<double> all = present_values(values);
  const double centre = mean(all);
  double lowest = missing;
  double highest = missing;
  double between = 0;
  for (const std::vector<double>& group : groups) {
    if (group.empty()) continue;
    lowest = std::fmin(lowest, mean(group));
    highest = std::fmax(highest, mean(group));
    between += static_cast<double>(group.size()) * std::pow(mean(group) - centre, 2);
  }
  const double total = std::pow(standard_deviation(all), 2) * (static_cast<double>(all.size()) - 1);
  return {highest - lowest, total > 1e-20 ? between / total : missing};
}

AxisEffect axis_effect(const SweepResult& sweep, const AxisLevels& levels, statistic::Index index) {
  const std::vector<SweepPoint>& points = sweep.points;
  const Spread on_z = effect_on(point_values(points, index, &TestedStatistic::z), levels);
  const Spread on_null = effect_on(point_values(points, index, &TestedStatistic::null_mean), levels);
  return {.z_range = on_z.range,
          .z_variance_share = on_z.variance_share,
          .null_range = on_null.range,
          .calibrated_p_range = sweep.settings.calibration.calibrate
                                    ? effect_on(best_p_values(points, index), levels).range
                                    : missing};
}

AxisLevels listed_levels(const std::vector<SweepPoint>& points, const std::string& axis) {
  AxisLevels levels;
  std::map<std::string, std::size_t> seen;
  for (const SweepPoint& point : points) {
    const auto [level, is_new] = seen.try_emplace(plainly_written(point.settings[axis]), seen.size());
    if (is_new) levels.labels.push_back(level->first);
    levels.level_of_point.push_back(level->second);
  }
  return levels;
}

AxisLevels sampled_levels(const std::vector<SweepPoint>& points, const std::string& axis) {
  constexpr std::size_t most_classes = 5;
  const auto end_values = [&](std::size_t end) {
    return column_of(points, [&](const SweepPoint& point) {
      const Value& value = point.settings[axis];
      return value.is_list() ? value.list().at(end).number() : value.number();
    });
  };
  // If the setting is an interval, the classes follow whichever of its ends varies more.
  const bool high_varies_more = standard_deviation(end_values(1)) > standard_deviation(end_values(0));
  const std::vector<double> values = end_values(high_varies_more ? 1 : 0);
  const double lowest = quantile(values, 0);
  const double range = quantile(values, 1) - lowest;
  const std::size_t classes = range > 0 ? most_classes : 1;
  const double width = std::max(range, 1e-300) / static_cast<double>(classes);
  AxisLevels levels;
  for (std::size_t level = 0; level < classes; ++level)
    levels.labels.push_back(fmt::format("≈{:.3g}", lowest + (static_cast<double>(level) + 0.5) * width));
  for (const double value : values) {
    const double place = (value - lowest) / width;
    // Only a stored result that was changed can fail this.
    if (!(place >= 0 && place <= static_cast<double>(classes + 1)))
      throw input_error("a point has no finite value of {}", axis);
    levels.level_of_point.push_back(std::min(classes - 1, static_cast<std::size_t>(place)));
  }
  return levels;
}

}  // namespace

AxisLevels axis_levels(const SweepResult& sweep, const std::string& axis) {
  return sweep.plan.ranges.contains(axis) ? sampled_levels(sweep.points, axis)
                                          : listed_levels(sweep.points, axis);
}

std::vector<double> point_values(const std::vector<SweepPoint>& points, statistic::Index index,
                                 double TestedStatistic::*field) {
  return column_of(points, [&](const SweepPoint& point) {
    return point.statistics.empty() ? missing : point.statistics.at(index).*field;
  });
}

std::vector<double> best_p_values(const std::vector<SweepPoint>& points, statistic::Index index) {
  return column_of(points, [&](const SweepPoint& point) {
    return point.statistics.empty() ? missing : point.statistics.at(index).best_p();
  });
}

std::vector<AxisInfluence> axis_influence(const SweepResult& sweep) {
  std::vector<AxisInfluence> rows;
  for (const Record* table : {&sweep.plan.axes, &sweep.plan.ranges}) {
    for (const auto& [axis, values] : *table) {
      const AxisLevels levels = axis_levels(sweep, axis);
      rows.push_back({.axis = axis,
                      .median_minimum = axis_effect(sweep, levels, statistic::median_minimum),
                      .share_collapsed = axis_effect(sweep, levels, statistic::share_collapsed)});
    }
  }
  const auto measure =
      sweep.settings.calibration.calibrate ? &AxisEffect::calibrated_p_range : &AxisEffect::z_range;
  return sorted_by(rows, [&](const AxisInfluence& row) {
    return -std::fmax(0, std::fmax(row.median_minimum.*measure, row.share_collapsed.*measure));
  });
}

}  // namespace shoal
