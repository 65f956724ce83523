#include "host/report/chart.hpp"

#include <array>

#include "host/report/canvas.hpp"

namespace shoal {
namespace {

constexpr double screen_width = 440;
/// In print the text is 8 points high, at 72 points to the inch.
constexpr double pixels_per_mm = font_size / (8 * 25.4 / 72);
constexpr double longest_turned_name = 240;
constexpr double close_lines = 12;  ///< the spacing of the lines of one label
constexpr double line_height = 15;
constexpr double least_lone_height = 180;  ///< the minimum height of a chart's only panel

/// Draws the legend above the panels, and returns its height.
double draw_legend(Canvas& canvas, const Chart& chart, double chart_width) {
  Names seen;
  double x = 8;
  double y = 11;
  for (const Panel& panel : chart.panels) {
    for (const Mark& mark : panel.marks) {
      const Style& style = mark.style;
      if (style.legend.empty() || is_among(seen, style.legend)) continue;
      seen.push_back(style.legend);
      const std::string label = cut_to_width(style.legend, chart_width - 40);
      const double width = 34 + text_width(label);
      if (x + width > chart_width && x > 8) {
        x = 8;
        y += line_height + 1;
      }
      if (mark.kind == Mark::Kind::points) {
        Style key = style;
        key.size = std::clamp(style.size, 1.0, 1.6);
        canvas.symbols(symbol_path(x + 9, y, key), key);
      } else if (mark.kind == Mark::Kind::boxes || mark.kind == Mark::Kind::band) {
        canvas.fill(box_path(x, y - 5, x + 18, y + 5), style);
        canvas.stroke(box_path(x, y - 5, x + 18, y + 5), {.colour = colour::grey, .size = 0.3});
      } else {
        canvas.stroke(segment_path(x, y, x + 18, y), style);
      }
      canvas.text(x + 23, y, label, "start");
      x += width;
    }
  }
  return seen.empty() ? 4 : y + 12;
}

struct Frame {
  double left, right, top;
  double title_left;
  std::size_t title_lines;  ///< equal in every panel, so that neighbouring panels line up
};

Names title_of(const Panel& panel, const Frame& frame) {
  constexpr double bold_widening = 1.08;
  constexpr double overhang = 6;
  if (panel.title.empty()) return {};
  return lines_within(panel.title, (frame.right - frame.title_left + overhang) / bold_widening);
}

/// Draws the labels of the vertical axis, and returns the SVG path of its ticks.
std::string draw_y_labels(Canvas& canvas, const Scale& y, double left) {
  std::string ticks;
  for (std::size_t i = 0; i < y.ticks.size(); ++i) {
    ticks += segment_path(left - 3, y(y.ticks[i]), left, y(y.ticks[i]));
    double at = y(y.ticks[i]) - close_lines * static_cast<double>(y.labels[i].size() - 1) / 2;
    for (const std::string& line : y.labels[i]) {
      canvas.text(left - 5, at, line, "end");
      at += close_lines;
    }
  }
  return ticks;
}

/// Draws one panel, and returns the vertical position of the bottom of its tick labels.
double draw_panel(Canvas& canvas, const Panel& panel, Scale x, Scale y, Frame frame, double height) {
  const Names title = title_of(panel, frame);
  const double top = frame.top + 6 + (close_lines + 1) * static_cast<double>(frame.title_lines);
  for (std::size_t i = 0; i < title.size(); ++i) {
    const double at = top + 1 - close_lines * static_cast<double>(title.size() - i);
    canvas.text(frame.title_left, at, title[i], "start", R"( font-weight="bold")");
  }
  const double row_height = close_lines * static_cast<double>(y.label_lines()) + 2;
  const double bottom =
      top + (y.categorical ? std::max(height / 8, row_height * static_cast<double>(y.ticks.size())) : height);
  x.place(frame.left, frame.right);
  y.place(bottom, top);
  draw_marks(canvas, panel, x, y);

  std::string axes = fmt::format("M{:.1f} {:.1f}V{:.1f}H{:.1f}", frame.left, top, bottom, frame.right);
  axes += draw_y_labels(canvas, y, frame.left);
  const double spacing = x.ticks.size() > 1 ? x(x.ticks[1]) - x(x.ticks[0]) : frame.right - frame.left;
  const bool turned = x.categorical && x.label_width() + 4 > spacing;
  const auto every =
      static_cast<std::size_t>(std::ceil((turned ? font_size : x.label_width() + 4) / spacing));
  for (std::size_t i = 0; i < x.ticks.size(); ++i) {
    axes += segment_path(x(x.ticks[i]), bottom, x(x.ticks[i]), bottom + 3);
    if (i % every != 0) continue;
    turned ? canvas.turned_text(x(x.ticks[i]), bottom + 6, x.labels[i].front(), "end", -90)
           : canvas.text(x(x.ticks[i]), bottom + 11, x.labels[i].front(), "middle");
  }
  canvas.stroke(axes, {.colour = colour::black, .size = 0.5});
  return bottom + (turned ? x.label_width() + 10 : 21);
}

/// The width in pixels for names on the vertical axis. It shrinks to leave room for every horizontal label.
double name_room(const Panel& panel, double width) {
  constexpr double most_share = 0.45;
  constexpr double least_share = 0.25;
  constexpr double margins = 28;
  const double across = close_lines * static_cast<double>(panel.x.categories.size());
  return std::clamp(width - margins - across, least_share * width, most_share * width);
}

/// Places each panel's axes horizontally. The caller sets Frame::top.
std::vector<Frame> frames_of(const Chart& chart, int columns, Interval span, double tick_room) {
  constexpr double right_margin = 14;
  const double column_width = (span.high - span.low) / columns;
  std::vector<Frame> frames;
  std::size_t title_lines = 0;
  for (const Panel& panel : chart.panels) {
    const double edge = span.low + column_width * static_cast<double>(frames.size() % columns);
    const double left = edge + tick_room;
    // A long title may start above the names on the axis.
    frames.push_back({.left = left,
                      .right = edge + column_width - right_margin,
                      .title_left = panel.y.categories.empty() ? left : edge + 4});
    title_lines = std::max(title_lines, title_of(panel, frames.back()).size());
  }
  for (Frame& frame : frames) frame.title_lines = title_lines;
  return frames;
}

}  // namespace

std::string colour::shade(double share) {
  constexpr std::array<std::array<double, 3>, 3> stops{{{240, 246, 252}, {96, 168, 212}, {8, 48, 107}}};
  const double position = 2 * std::clamp(share, 0.0, 1.0);
  const std::size_t stop = position < 1 ? 0 : 1;
  const auto channel = [&](int c) {
    return std::lround(std::lerp(stops[stop][c], stops[stop + 1][c], position - static_cast<double>(stop)));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2));
}

void Panel::extend(Mark::Kind kind, Style style, double x0, double y0, double x1, double y1) {
  if (!present(x0 + y0 + x1 + y1)) return;
  const bool continues = !marks.empty() && marks.back().kind == kind &&
                         marks.back().style.colour == style.colour &&
                         marks.back().style.legend == style.legend;
  Mark& mark = continues ? marks.back() : marks.emplace_back(Mark{kind, std::move(style)});
  mark.x.push_back(x0);
  mark.y.push_back(y0);
  mark.x_end.push_back(x1);
  mark.y_end.push_back(y1);
}

void Panel::bars(double start, double width, const Values& heights, const Style& style) {
  y.low = 0;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const double left = start + width * static_cast<double>(i);
    box(left + 0.04 * width, 0, left + 0.96 * width, heights[i], style);
  }
}

std::string draw_svg(const Chart& chart, const std::string& description, std::optional<double> width_mm) {
  const double chart_width = width_mm ? std::round(*width_mm * pixels_per_mm) : screen_width;
  Canvas canvas;
  const double top = draw_legend(canvas, chart, chart_width);
  const std::vector<std::string> y_label =
      wrapped(chart.y_label, chart.panels.size() > 2 * static_cast<std::size_t>(chart.columns) ? 56 : 44);
  const double label_room = line_height * static_cast<double>(y_label.size()) + 2;
  const int columns = std::min(chart.columns, static_cast<int>(chart.panels.size()));

  std::vector<std::pair<Scale, Scale>> scales;
  double tick_room = 0;
  for (const Panel& panel : chart.panels) {
    scales.emplace_back(Scale(panel, false, columns > 1 ? 4 : 7, longest_turned_name),
                        Scale(panel, true, chart.panel_height < 150 ? 4 : 6, name_room(panel, chart_width)));
    tick_room = std::max(tick_room, scales.back().second.label_width() + 9);
  }
  const double widened = chart.panel_height * (columns < chart.columns ? 1.8 : 1);
  const double height = chart.panels.size() == 1 ? std::max(widened, least_lone_height) : widened;
  std::vector<Frame> frames = frames_of(chart, columns, {label_room, chart_width}, tick_room);
  double row_top = top;
  double bottom = top;
  for (std::size_t i = 0; i < chart.panels.size(); ++i) {
    if (i % columns == 0) row_top = bottom;
    frames[i].top = row_top;
    bottom = std::max(
        bottom, draw_panel(canvas, chart.panels[i], scales[i].first, scales[i].second, frames[i], height));
  }
  // The vertical label may be longer than a short chart is high.
  double reach = 0;
  for (const std::string& line : y_label) reach = std::max(reach, text_width(line) / 2 + 2);
  const double middle = std::max((top + bottom - 15) / 2, top + reach);
  for (std::size_t i = 0; i < y_label.size(); ++i)
    canvas.turned_text(9 + line_height * static_cast<double>(i), middle, y_label[i], "middle", -90);
  const double centre = (label_room + (columns > 1 ? 0 : tick_room) + chart_width - 14) / 2;
  for (const std::string& line :
       wrapped(chart.x_label, static_cast<std::size_t>(2 * (chart_width - centre) / (0.58 * font_size)))) {
    canvas.text(centre, bottom + 6, line, "middle");
    bottom += line_height;
  }
  const double chart_height = std::round(std::max(bottom, middle + reach) + 4);
  const std::string size = width_mm ? fmt::format(R"(width="{:g}mm" height="{:.2f}mm")", *width_mm,
                                                  *width_mm * chart_height / chart_width)
                                    : fmt::format(R"(width="{}" height="{}")", chart_width, chart_height);
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" {6} viewBox="0 0 {0} {1}" role="img" )"
                     R"(font-family="Helvetica, Arial, sans-serif" font-size="{2}" fill="{3}">)"
                     "\n<title>{4}</title>\n"
                     R"(<rect width="100%" height="100%" fill="#ffffff"/>)"
                     "\n{5}</svg>\n",
                     chart_width, chart_height, font_size, colour::black, escaped(description), canvas.body,
                     size);
}

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      default: result += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
    // XML allows neither of these characters, even as a reference.
    if (result.ends_with("\uFFFE") || result.ends_with("\uFFFF"))
      result.replace(result.size() - 3, 3, "\uFFFD");
  }
  return result;
}

Values counting_from(double first, std::size_t count) {
  Values values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

}  // namespace shoal
