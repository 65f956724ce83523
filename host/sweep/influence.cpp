#include "host/sweep/influence.hpp"

#include "host/config/toml.hpp"
#include "host/io/text.hpp"

namespace shoal {
namespace {

struct Effect {
  double range = 0;           ///< between the means of the highest and the lowest level
  double variance_share = 0;  ///< that the levels explain
};

Effect effect_on(const std::vector<double>& values, const AxisLevels& levels) {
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

}  // namespace

AxisLevels axis_levels(const Json& points, const std::string& axis, bool sampled) {
  AxisLevels levels;
  if (!sampled) {
    std::map<std::string, std::size_t> seen;
    for (const Json& point : points) {
      const Json& value = point["settings"][axis];
      const auto [level, is_new] =
          seen.try_emplace(value.is_string() ? text(value) : toml_text(value), seen.size());
      if (is_new) levels.labels.push_back(level->first);
      levels.level_of_point.push_back(level->second);
    }
    return levels;
  }
  // For a pair of ends, the classes follow the end that varies more.
  std::array<std::vector<double>, 2> ends;
  for (const Json& point : points) {
    const Json& value = point["settings"][axis];
    ends[0].push_back(number(value.is_array() ? value[0] : value));
    ends[1].push_back(number(value.is_array() ? value[1] : value));
  }
  const std::vector<double>& values = ends[standard_deviation(ends[1]) > standard_deviation(ends[0]) ? 1 : 0];
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  const std::size_t classes = *highest > *lowest ? 5 : 1;
  const double width = std::max(*highest - *lowest, 1e-300) / static_cast<double>(classes);
  for (std::size_t level = 0; level < classes; ++level) {
    levels.labels.push_back(fmt::format("≈{:.3g}", *lowest + (static_cast<double>(level) + 0.5) * width));
  }
  for (const double value : values)
    levels.level_of_point.push_back(
        std::min(classes - 1, static_cast<std::size_t>((value - *lowest) / width)));
  return levels;
}

std::vector<double> point_values(const Json& points, const std::string& statistic, const std::string& field) {
  std::vector<double> values;
  for (const Json& point : points)
    values.push_back(point["statistics"].is_null() ? missing : number(point["statistics"][statistic][field]));
  return values;
}

Json axis_influence(const Json& points, const Json& plan) {
  std::vector<std::pair<double, Json>> ranked;
  for (const auto& table : plan.items()) {
    for (const auto& axis : table.value().items()) {
      const AxisLevels levels = axis_levels(points, axis.key(), table.key() == "ranges");
      Json row{{"axis", axis.key()}};
      double largest = 0;
      for (const std::string statistic : {"median_minimum", "share_collapsed"}) {
        const Effect on_z = effect_on(point_values(points, statistic, "z"), levels);
        row[statistic + "_z_range"] = on_z.range;
        row[statistic + "_z_variance_share"] = on_z.variance_share;
        row[statistic + "_null_range"] =
            effect_on(point_values(points, statistic, "null_mean"), levels).range;
        largest = std::fmax(largest, on_z.range);
      }
      ranked.emplace_back(largest, std::move(row));
    }
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  Json rows = Json::array();
  for (auto& entry : ranked) rows.push_back(std::move(entry.second));
  return rows;
}

}  // namespace shoal
