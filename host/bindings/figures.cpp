// Describes a result's figures as plain values, from which ggplot2 or Matplotlib can draw them.
#include "host/bindings/answer.hpp"

namespace shoal::bindings {
namespace {

constexpr std::array mark_names{"line",   "band", "points",          "segments",     "boxes",
                                "labels", "tags", "horizontal_rule", "vertical_rule"};
constexpr std::array symbol_names{"circle", "square", "triangle", "diamond", "ring"};
static_assert(mark_names.size() == static_cast<std::size_t>(Mark::Kind::vertical_rule) + 1);
static_assert(symbol_names.size() == static_cast<std::size_t>(Symbol::ring) + 1);

template <class Item>
Value each_of(const std::vector<Item>& items, Value (*convert)(const Item&)) {
  Value::List list(items.size());
  std::transform(items.begin(), items.end(), list.begin(), convert);
  return list;
}

Value mark_value(const Mark& mark) {
  const Style& style = mark.style;
  return Record{{{"kind", mark_names.at(static_cast<std::size_t>(mark.kind))},
                 {"colour", style.colour},
                 {"legend", style.legend},
                 {"dashed", style.dashed},
                 {"symbol", symbol_names.at(static_cast<std::size_t>(style.symbol))},
                 {"size", style.size},
                 {"x", Field(mark.x).value()},
                 {"y", Field(mark.y).value()},
                 {"x_end", Field(mark.x_end).value()},
                 {"y_end", Field(mark.y_end).value()},
                 {"text", Field(mark.texts).value()}}};
}

Value axis_value(const Axis& axis) {
  return Record{{{"low", axis.low},
                 {"high", axis.high},
                 {"whole", axis.whole},
                 {"categories", Field(axis.categories).value()}}};
}

Value panel_value(const Panel& panel) {
  return Record{{{"title", panel.title},
                 {"x", axis_value(panel.x)},
                 {"y", axis_value(panel.y)},
                 {"marks", each_of(panel.marks, mark_value)}}};
}

Value figure_value(const Figure& figure) {
  const Chart& chart = figure.chart;
  return Record{{{"name", figure.name},
                 {"caption", figure.caption},
                 {"x_label", chart.x_label},
                 {"y_label", chart.y_label},
                 {"columns", chart.columns},
                 {"panels", each_of(chart.panels, panel_value)}}};
}

}  // namespace

Value Answer::figures() const { return each_of(all_figures(contents_->presentation), figure_value); }

}  // namespace shoal::bindings
