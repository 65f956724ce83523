#include "host/config/toml.hpp"
#include "host/report/pages/pages.hpp"
#include "host/sweep/influence.hpp"

namespace shoal {
namespace {

constexpr std::size_t most_plotted_points = 600;
constexpr std::size_t most_levels = 14;

std::string setting_text(const Json& value) { return value.is_string() ? text(value) : toml_text(value); }

TextTable points_table(const Json& points, std::size_t terminal_rows) {
  std::vector<Column> columns;
  for (const auto& axis : points[0]["settings"].items())
    columns.push_back({axis.key(), axis.key(), setting_text});
  columns.insert(columns.end(), {{"null minimum", "null median minimum"},
                                 {"minimum p", "P", shown_p},
                                 {"null share", "null share collapsed"},
                                 {"share p", "P", shown_p},
                                 {"reason", "did not run"}});
  Json rows = Json::array();
  for (const Json& point : points) {
    rows.push_back(point["settings"]);
    if (point.contains("reason")) rows.back()["reason"] = point["reason"];
    if (point.contains("reason") || !point.contains("statistics")) continue;
    const Json& minimum = point["statistics"]["median_minimum"];
    const Json& share = point["statistics"]["share_collapsed"];
    rows.back().update({{"null minimum", minimum["null_mean"]},
                        {"minimum p", minimum["p"]},
                        {"null share", share["null_mean"]},
                        {"share p", share["p"]}});
  }
  return {"Points", rows, columns, terminal_rows};
}

/// The axes, in falling order of this measure of influence.
std::vector<std::pair<std::string, AxisLevels>> ranked_axes(const Json& summary, const std::string& measure) {
  Json rows = summary["influence"];
  const auto size = [&](const Json& row) { return std::fmax(number(row[measure]), 0); };
  std::stable_sort(rows.begin(), rows.end(), [&](const Json& a, const Json& b) { return size(a) > size(b); });
  std::vector<std::pair<std::string, AxisLevels>> axes;
  for (const Json& row : rows) {
    const std::string axis = text(row["axis"]);
    AxisLevels levels = axis_levels(summary["points"], axis, summary["plan"]["ranges"].contains(axis));
    if (levels.labels.size() > 1) axes.emplace_back(axis, std::move(levels));
  }
  return axes;
}

void add_specification_curve(Figures& figures, const Json& summary, const std::string& statistic) {
  const Values z = point_values(summary["points"], statistic, "z");
  const Values p = point_values(summary["points"], statistic, "p");
  std::vector<std::size_t> order;
  for (std::size_t point = 0; point < z.size(); ++point) {
    if (present(z[point])) order.push_back(point);
  }
  if (order.empty()) return;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return z[a] < z[b]; });
  const std::size_t stride = (order.size() + most_plotted_points - 1) / most_plotted_points;
  const double significance = number(summary["config"]["significance"]);
  const Axis ranks{0.5, static_cast<double>(order.size()) + 0.5, true};

  Panel curve{fmt::format("z of {}", statistic), ranks};
  curve.horizontal_rule(0, guide());
  for (const bool rejects : {true, false}) {
    Values x;
    Values y;
    for (std::size_t rank = 0; rank < order.size(); rank += stride) {
      if ((p[order[rank]] <= significance) != rejects) continue;
      x.push_back(static_cast<double>(rank + 1));
      y.push_back(z[order[rank]]);
    }
    curve.points(
        x, y,
        {rejects ? colour::red : colour::blue, fmt::format("P {} {}", rejects ? "≤" : ">", significance),
         false, rejects ? Symbol::circle : Symbol::square, order.size() > 60 ? 0.5 : 1});
  }
  Panel choices{"Settings of each point", ranks};
  for (const auto& [axis, levels] : ranked_axes(summary, statistic + "_z_range")) {
    if (levels.labels.size() > most_levels) continue;
    const auto first_row = static_cast<double>(choices.y.categories.size());
    for (const std::string& label : levels.labels)
      choices.y.categories.push_back(shortened(axis, 25 - std::min<std::size_t>(display_width(label), 14)) +
                                     " " + label);
    const Style style{choices.marks.size() % 2 == 0 ? colour::black : colour::grey,
                      "",
                      false,
                      {},
                      order.size() > 150 ? 0.4 : 1};
    for (std::size_t rank = 0; rank < order.size(); rank += stride) {
      const double row = first_row + static_cast<double>(levels.level_of_point[order[rank]]);
      choices.segment(static_cast<double>(rank + 1), row - 0.35, static_cast<double>(rank + 1), row + 0.35,
                      style);
    }
  }
  Chart chart{"Points in order of z", "", {curve}, 1, 150};
  if (!choices.marks.empty()) chart.panels.push_back(choices);
  figures.push_back(
      {"specification-" + statistic,
       fmt::format("Specification curve: z is the observed {} less its unfished mean, in unfished standard "
                   "deviations.{}",
                   statistic, stride > 1 ? fmt::format(" One point in {} is drawn.", stride) : ""),
       chart});
}

/// The mean of `values` in each cell of two axes, over the points that `counts`.
Panel heat_panel(const Values& values, const AxisLevels& across, const AxisLevels& down,
                 const std::function<bool(std::size_t)>& counts) {
  std::map<std::pair<std::size_t, std::size_t>, Values> cells;
  for (std::size_t point = 0; point < values.size(); ++point) {
    if (present(values[point]) && counts(point))
      cells[{across.level_of_point[point], down.level_of_point[point]}].push_back(values[point]);
  }
  const double low = quantile(present_values(values), 0);
  const double range = std::max(quantile(present_values(values), 1) - low, 1e-12);
  Panel panel{"", {missing, missing, false, across.labels}, {missing, missing, false, down.labels}};
  for (const double share : {0.0, 0.5, 1.0})
    panel.box(0, 0, 0, 0, {colour::shade(share), shown(low + share * range)});
  for (const auto& [cell, members] : cells) {
    const auto x = static_cast<double>(cell.first);
    const auto y = static_cast<double>(cell.second);
    const double share = (mean(members) - low) / range;
    panel.box(x - 0.5, y - 0.5, x + 0.5, y + 0.5, {colour::shade(share)});
    if (across.labels.size() <= 9)
      panel.label(x, y, fmt::format("{:.2f}", mean(members)), {share > 0.6 ? colour::white : colour::black});
  }
  return panel;
}

void add_heat_maps(Figures& figures, const Json& summary) {
  const std::vector<std::array<std::string, 3>> maps{
      {"share_collapsed", "null_mean", "Chance that an unfished stock collapses"},
      {"median_minimum", "z", "z of the observed median minimum"}};
  for (const auto& [statistic, field, title] : maps) {
    auto axes = ranked_axes(summary, statistic + (field == "z" ? "_z_range" : "_null_range"));
    std::erase_if(axes, [](const auto& axis) { return axis.second.labels.size() > 4 * most_levels; });
    const Values values = point_values(summary["points"], statistic, field);
    if (axes.size() < 2 || present_values(values).empty()) continue;
    // A hypercube is too sparse to fill a third dimension.
    const bool is_split =
        axes.size() > 2 && axes[2].second.labels.size() <= 5 && summary["plan"]["ranges"].empty();
    Chart chart{axes[0].first, axes[1].first, {}};
    for (std::size_t level = 0; level < (is_split ? axes[2].second.labels.size() : 1); ++level) {
      chart.panels.push_back(heat_panel(values, axes[0].second, axes[1].second, [&](std::size_t point) {
        return !is_split || axes[2].second.level_of_point[point] == level;
      }));
      if (is_split) chart.panels.back().title = axes[2].first + " = " + axes[2].second.labels[level];
    }
    figures.push_back({"heat-" + statistic,
                       title + (axes.size() > (is_split ? 3U : 2U) ? ", averaged over the other axes." : "."),
                       chart});
  }
}

}  // namespace

Page sweep_page(const Json& summary) {
  const Json& points = summary["points"];
  const std::string size =
      fmt::format("{} in {}", counted(points.size(), "point"), counted(summary["simulations"], "simulation"));
  if (summary.contains("dry_run")) {
    return {"Sweep, not run: " + size,
            {fmt::format("A timed sample suggests {} here, on {}.",
                         shown_duration(number(summary["run"]["estimated_seconds"])),
                         summary["run"]["backend"] == "cuda" ? "one GPU"
                                                             : counted(summary["run"]["threads"], "thread"))},
            {points_table(points, 20)}};
  }
  Page page{"Sensitivity sweep: " + size,
            {},
            {{"How far each axis moves the answer",
              summary["influence"],
              {{"axis", "axis"},
               {"median_minimum_z_range", "z of median_minimum"},
               {"median_minimum_null_range", "its null mean"},
               {"share_collapsed_z_range", "z of share_collapsed"},
               {"share_collapsed_null_range", "its null mean"}}},
             points_table(points, points.size() <= 24 ? 24 : 0)}};
  const double significance = number(summary["config"]["significance"]);
  for (const auto& [statistic, claim] : {std::pair("median_minimum", "The real stocks fell lower"),
                                         std::pair("share_collapsed", "More of them collapsed")}) {
    const Values p = present_values(point_values(points, statistic, "p"));
    if (p.empty()) continue;
    page.conclusion.push_back(fmt::format(
        "{} than natural variability explains at {} of {} (P ≤ {}); the largest P is {}.", claim,
        with_commas(std::count_if(p.begin(), p.end(), [&](double each) { return each <= significance; })),
        counted(p.size(), "point"), significance, shown_p(quantile(p, 1))));
  }
  page.conclusion.push_back(
      fmt::format("The axis that moves the answer most is {}.", text(summary["influence"][0]["axis"])));
  page.notes.emplace_back(
      "Each figure of influence is the gap between the means of an axis's highest and lowest level. P is "
      "nominal; see `shoal calibrate`.");
  return page;
}

Figures sweep_figures(const Json& summary, const Json& /*data*/) {
  Figures figures;
  if (summary.contains("dry_run")) return figures;
  for (const char* statistic : {"median_minimum", "share_collapsed"})
    add_specification_curve(figures, summary, statistic);
  add_heat_maps(figures, summary);
  return figures;
}

}  // namespace shoal
