#include "host/analyses/common/page_words.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/analyses/sweep/influence.hpp"
#include "host/analyses/sweep/page.hpp"

namespace shoal {
namespace {

constexpr std::size_t most_plotted_points = 600;
constexpr std::size_t most_levels = 14;
/// A null with hardly any spread gives a z of any size. Larger values are drawn at this limit.
constexpr double widest_z = 10;

struct PlottedStatistic {
  const char* name;
  statistic::Index index;
  AxisEffect AxisInfluence::*effect;
};

constexpr PlottedStatistic plotted_minimum{"median_minimum", statistic::median_minimum,
                                           &AxisInfluence::median_minimum};
constexpr PlottedStatistic plotted_share{"share_collapsed", statistic::share_collapsed,
                                         &AxisInfluence::share_collapsed};

/// The axes that have several levels, in falling order of this measure of influence.
std::vector<Named<AxisLevels>> ranked_axes(const SweepResult& result, const PlottedStatistic& plotted,
                                           double AxisEffect::*measure) {
  const auto falling = [&](const AxisInfluence& row) { return -std::fmax(row.*plotted.effect.*measure, 0); };
  std::vector<Named<AxisLevels>> axes;
  for (const AxisInfluence& row : sorted_by(result.influence, falling)) {
    AxisLevels levels = axis_levels(result, row.axis);
    if (levels.labels.size() > 1) axes.push_back({row.axis, std::move(levels)});
  }
  return axes;
}

/// The points that have a z, from the lowest up, of which one in `stride` is drawn.
struct Ranking {
  std::vector<std::size_t> order;
  std::size_t stride = 1;

  [[nodiscard]] Axis axis() const {
    return {.low = 0.5, .high = static_cast<double>(order.size()) + 0.5, .whole = true};
  }
};

Panel z_panel(const SweepResult& result, const PlottedStatistic& plotted, const Values& z,
              const Ranking& ranking) {
  const Values p = best_p_values(result.points, plotted.index);
  const double significance = result.settings.scoring.significance;
  Panel panel{.title = "z of the " + statistic_words(plotted.name), .x = ranking.axis()};
  panel.horizontal_rule(0, guide());
  for (const bool rejects : {true, false}) {
    Values x;
    Values y;
    for (std::size_t rank = 0; rank < ranking.order.size(); rank += ranking.stride) {
      if ((p[ranking.order[rank]] <= significance) != rejects) continue;
      x.push_back(static_cast<double>(rank + 1));
      y.push_back(std::clamp(z[ranking.order[rank]], -widest_z, widest_z));
    }
    panel.points(x, y,
                 {.colour = rejects ? colour::red : colour::blue,
                  .legend = fmt::format("{} {} {}", kind_of_p(result.settings.calibration),
                                        rejects ? "≤" : ">", significance),
                  .symbol = rejects ? Symbol::circle : Symbol::square,
                  .size = ranking.order.size() > 60 ? 0.5 : 1});
  }
  return panel;
}

Panel choices_panel(const std::vector<Named<AxisLevels>>& axes, const Ranking& ranking) {
  Panel panel{.title = "Settings of each point", .x = ranking.axis()};
  for (const auto& [axis, levels] : axes) {
    if (levels.labels.size() > most_levels) continue;
    const auto first_row = static_cast<double>(panel.y.categories.size());
    for (const std::string& label : levels.labels)
      panel.y.categories.push_back(fmt::format("{} {}", axis, label));
    const Style style{.colour = panel.marks.size() % 2 == 0 ? colour::black : colour::grey,
                      .size = ranking.order.size() > 150 ? 0.4 : 1};
    for (std::size_t rank = 0; rank < ranking.order.size(); rank += ranking.stride) {
      const auto x = static_cast<double>(rank + 1);
      const double row = first_row + static_cast<double>(levels.level_of_point[ranking.order[rank]]);
      panel.segment(x, row - 0.35, x, row + 0.35, style);
    }
  }
  return panel;
}

void add_specification_curve(Figures& figures, const SweepResult& result, const PlottedStatistic& plotted) {
  const Values z = point_values(result.points, plotted.index, &TestedStatistic::z);
  std::vector<std::size_t> with_z;
  for (std::size_t point = 0; point < z.size(); ++point) {
    if (present(z[point])) with_z.push_back(point);
  }
  if (with_z.empty()) return;
  const Ranking ranking{.order = sorted_by(with_z, [&](std::size_t point) { return z[point]; }),
                        .stride = (with_z.size() + most_plotted_points - 1) / most_plotted_points};
  Chart chart{.x_label = "Points in order of z",
              .panels = {z_panel(result, plotted, z, ranking)},
              .panel_height = 150};
  const Panel choices = choices_panel(ranked_axes(result, plotted, &AxisEffect::z_range), ranking);
  if (!choices.marks.empty()) chart.panels.push_back(choices);
  figures.push_back({fmt::format("specification-{}", plotted.name),
                     fmt::format("Specification curve: z is the real {} less its unfished mean, in "
                                 "unfished standard deviations, and is drawn at ±{} if beyond that.{}",
                                 statistic_words(plotted.name), widest_z, thinning_note(ranking.stride)),
                     chart});
}

struct HeatMap {
  PlottedStatistic plotted;
  double TestedStatistic::*field;
  double AxisEffect::*measure;  ///< the measure of influence by which the axes are ranked
  const char* title;
  const char* unit;  ///< follows each number of the legend
  int decimals;
  double palest;  ///< `palest` and `darkest` bound the colour scale, so that outliers do not stretch it
  double darkest;
};

/// Formats a number briefly enough to fit in a cell of the heat map.
std::string cell_text(double value, int decimals) {
  constexpr double most = 99;
  if (std::abs(value) > most) return fmt::format("{}{}", value > 0 ? ">" : "<-", most);
  return fmt::format("{:.{}f}", value, std::abs(value) < 10 ? decimals : 0);
}

/// The mean of `values` in each cell of two axes, over the points for which `counts` is true.
Panel heat_panel(const HeatMap& map, const Values& values, const AxisLevels& across, const AxisLevels& down,
                 const std::function<bool(std::size_t)>& counts) {
  std::map<std::pair<std::size_t, std::size_t>, Values> cells;
  for (std::size_t point = 0; point < values.size(); ++point) {
    if (present(values[point]) && counts(point))
      cells[{across.level_of_point[point], down.level_of_point[point]}].push_back(values[point]);
  }
  const auto strength = [&](double value) { return (value - map.palest) / (map.darkest - map.palest); };
  const double strongest = quantile(column_of(present_values(values), strength), 1);
  const double darkest = strongest > 0 ? std::min(strongest, 1.0) : 1;
  Panel panel{.x = {.categories = across.labels}, .y = {.categories = down.labels}};
  for (const double share : {0.0, 0.5, 1.0}) {
    const double value = std::lerp(map.palest, map.darkest, share * darkest);
    panel.box(0, 0, 0, 0, {colour::shade(share), fmt::format("{:.{}f} {}", value, map.decimals, map.unit)});
  }
  for (const auto& [cell, members] : cells) {
    const auto x = static_cast<double>(cell.first);
    const auto y = static_cast<double>(cell.second);
    const double share = strength(mean(members)) / darkest;
    panel.box(x - 0.5, y - 0.5, x + 0.5, y + 0.5, {colour::shade(share)});
    if (across.labels.size() <= 9)
      panel.label(x, y, cell_text(mean(members), map.decimals),
                  {share > 0.6 ? colour::white : colour::black});
  }
  return panel;
}

void add_heat_map(Figures& figures, const SweepResult& result, const HeatMap& map) {
  std::vector<Named<AxisLevels>> axes = ranked_axes(result, map.plotted, map.measure);
  std::erase_if(axes,
                [](const Named<AxisLevels>& axis) { return axis.value.labels.size() > 4 * most_levels; });
  const Values values = point_values(result.points, map.plotted.index, map.field);
  if (axes.size() < 2 || present_values(values).empty()) return;
  // A hypercube is too sparse to fill a third dimension.
  const bool is_split = axes.size() > 2 && axes[2].value.labels.size() <= 5 && result.plan.ranges.empty();
  Chart chart{.x_label = axes[0].name, .y_label = axes[1].name};
  for (std::size_t level = 0; level < (is_split ? axes[2].value.labels.size() : 1); ++level) {
    const auto counts = [&](std::size_t point) {
      return !is_split || axes[2].value.level_of_point[point] == level;
    };
    chart.panels.push_back(heat_panel(map, values, axes[0].value, axes[1].value, counts));
    if (is_split) chart.panels.back().title = axes[2].name + " = " + axes[2].value.labels[level];
  }
  const std::size_t shown_axes = is_split ? 3 : 2;
  figures.push_back({fmt::format("heat-{}", map.plotted.name),
                     fmt::format("{}{}. Darker is {}.", map.title,
                                 axes.size() > shown_axes ? ", averaged over the other axes" : "",
                                 map.darkest < map.palest ? "further below" : "higher"),
                     chart});
}

}  // namespace

Figures sweep_figures(const SweepResult& result) {
  Figures figures;
  add_specification_curve(figures, result, plotted_minimum);
  add_specification_curve(figures, result, plotted_share);
  add_heat_map(figures, result,
               {plotted_share, &TestedStatistic::null_mean, &AxisEffect::null_range,
                "Chance that an unfished stock collapses", "of unfished stocks", 2, 0, 1});
  add_heat_map(figures, result,
               {plotted_minimum, &TestedStatistic::z, &AxisEffect::z_range,
                "The real median minimum less its unfished mean, in unfished standard deviations", "SD", 1, 0,
                -widest_z});
  return figures;
}

}  // namespace shoal
