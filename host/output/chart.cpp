#include "host/output/chart.hpp"

#include <array>

#include "host/core/text.hpp"
#include "host/output/scale.hpp"

namespace shoal {
namespace {

constexpr double chart_width = 440;
constexpr double line_height = 15;

class Canvas {
 public:
  template <class... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(std::back_inserter(body), format, std::forward<Args>(args)...);
    body += '\n';
  }

  void text(double x, double y, std::string_view content, std::string_view anchor,
            std::string_view more = "") {
    add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", x, y + 0.35 * font_size, anchor, more,
        escaped(content));
  }

  void turned_text(double x, double y, std::string_view content, std::string_view anchor, int degrees) {
    text(x, y, content, anchor, fmt::format(R"svg( transform="rotate({} {:.1f} {:.1f})")svg", degrees, x, y));
  }

  void stroke(const std::string& path, const Style& style) {
    add(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{:.2g}" stroke-linejoin="round"{}/>)", path,
        style.colour, 1.5 * style.size, style.dashed ? R"( stroke-dasharray="5 3")" : "");
  }

  void fill(const std::string& path, const Style& style) {
    add(R"(<path d="{}" fill="{}"/>)", path, style.colour);
  }

  void symbols(const std::string& path, const Style& style) {
    if (style.symbol == Symbol::ring) {
      stroke(path, {style.colour});
    } else {
      fill(path, style);
    }
  }

  std::string body;
};

std::string segment_path(double x0, double y0, double x1, double y1) {
  return fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", x0, y0, x1, y1);
}

std::string box_path(double x0, double y0, double x1, double y1) {
  return fmt::format("M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}z", x0, y0, x1, y1, x0);
}

std::string symbol_path(double x, double y, const Style& style) {
  const double r = 3 * style.size;
  switch (style.symbol) {
    case Symbol::square: return box_path(x - r, y - r, x + r, y + r);
    case Symbol::triangle:
      return fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}h{:.1f}z", x, y - 1.3 * r, 1.3 * r, 2.3 * r, -2.6 * r);
    case Symbol::diamond:
      return fmt::format("M{0:.1f} {1:.1f}l{2:.1f} {2:.1f}l-{2:.1f} {2:.1f}l-{2:.1f} -{2:.1f}z", x,
                         y - 1.4 * r, 1.4 * r);
    case Symbol::circle:
    case Symbol::ring: return fmt::format("M{0:.1f} {1:.1f}a{2:.1f} {2:.1f} 0 1 0 0 .01z", x + r, y, r);
  }
  SHOAL_UNREACHABLE();
}

std::string polyline(const Values& xs, const Values& ys, const Scale& x, const Scale& y) {
  std::string path;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    if (!present(xs[i] + ys[i])) continue;
    const bool starts = i == 0 || !present(xs[i - 1] + ys[i - 1]);
    const bool alone = starts && (i + 1 == xs.size() || !present(xs[i + 1] + ys[i + 1]));
    path += fmt::format("{}{:.1f} {:.1f}{}", starts ? 'M' : 'L', x(xs[i]), y(ys[i]), alone ? "m-1 0h2" : "");
  }
  return path;
}

void draw_mark(Canvas& canvas, const Mark& mark, const Scale& x, const Scale& y) {
  using enum Mark::Kind;
  // A stored result may have been edited.
  if ((mark.kind == line || mark.kind == points) && mark.x.size() != mark.y.size())
    throw InputError("two lists that go together differ in length");
  constexpr double far = 1e300;
  std::string path;
  switch (mark.kind) {
    case line: return canvas.stroke(polyline(mark.x, mark.y, x, y), mark.style);
    case horizontal_rule:
      return canvas.stroke(polyline({-far, far}, {mark.y[0], mark.y[0]}, x, y), mark.style);
    case vertical_rule: return canvas.stroke(polyline({mark.x[0], mark.x[0]}, {-far, far}, x, y), mark.style);
    case labels:
      return canvas.text(x(mark.x[0]), y(mark.y[0]), mark.texts[0], "middle",
                         fmt::format(R"( fill="{}")", mark.style.colour));
    case band:
      // Out along the lower edge, and back along the upper.
      for (std::size_t step = 0; step < 2 * mark.x.size(); ++step) {
        const std::size_t n = mark.x.size();
        const std::size_t i = step < n ? step : 2 * n - 1 - step;
        if (!present(mark.y[i] + mark.y_end[i])) continue;
        path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x(mark.x[i]),
                            y(step < n ? mark.y[i] : mark.y_end[i]));
      }
      return canvas.fill(path, mark.style);
    case points:
      for (std::size_t i = 0; i < mark.x.size(); ++i)
        path += present(mark.x[i] + mark.y[i]) ? symbol_path(x(mark.x[i]), y(mark.y[i]), mark.style) : "";
      return canvas.symbols(path, mark.style);
    case segments:
    case boxes: break;
  }
  for (std::size_t i = 0; i < mark.x.size(); ++i) {
    path += (mark.kind == boxes ? box_path : segment_path)(x(mark.x[i]), y(mark.y[i]), x(mark.x_end[i]),
                                                           y(mark.y_end[i]));
  }
  mark.kind == boxes ? canvas.fill(path, mark.style) : canvas.stroke(path, mark.style);
}

/// Returns the height that it took.
double draw_legend(Canvas& canvas, const Chart& chart) {
  std::vector<std::string> seen;
  double x = 8;
  double y = 11;
  for (const Panel& panel : chart.panels) {
    for (const Mark& mark : panel.marks) {
      const Style& style = mark.style;
      if (style.legend.empty() || std::find(seen.begin(), seen.end(), style.legend) != seen.end()) continue;
      seen.push_back(style.legend);
      const std::string label = shortened(style.legend, 56);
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
};

/// Returns the bottom of the panel's tick labels.
double draw_panel(Canvas& canvas, const Panel& panel, Scale x, Scale y, Frame frame, double height) {
  if (!panel.title.empty()) {
    std::size_t room = 80;
    while (1.08 * text_width(shortened(panel.title, room)) > frame.right - frame.left + 6 && room > 4) --room;
    canvas.text(frame.left, frame.top + 8, shortened(panel.title, room), "start", R"( font-weight="bold")");
  }
  const double top = frame.top + (panel.title.empty() ? 6 : 19);
  const double bottom =
      top + (y.categorical ? std::max(height / 8, 14.0 * static_cast<double>(y.ticks.size())) : height);
  x.place(frame.left, frame.right);
  y.place(bottom, top);
  for (const Mark& mark : panel.marks) draw_mark(canvas, mark, x, y);

  std::string axes = fmt::format("M{:.1f} {:.1f}V{:.1f}H{:.1f}", frame.left, top, bottom, frame.right);
  for (std::size_t i = 0; i < y.ticks.size(); ++i) {
    axes += segment_path(frame.left - 3, y(y.ticks[i]), frame.left, y(y.ticks[i]));
    canvas.text(frame.left - 5, y(y.ticks[i]), y.labels[i], "end");
  }
  const double spacing = x.ticks.size() > 1 ? x(x.ticks[1]) - x(x.ticks[0]) : frame.right - frame.left;
  const bool turned = x.categorical && x.label_width() + 4 > spacing;
  const auto every =
      static_cast<std::size_t>(std::ceil((turned ? font_size : x.label_width() + 4) / spacing));
  for (std::size_t i = 0; i < x.ticks.size(); ++i) {
    axes += segment_path(x(x.ticks[i]), bottom, x(x.ticks[i]), bottom + 3);
    if (i % every != 0) continue;
    turned ? canvas.turned_text(x(x.ticks[i]), bottom + 6, x.labels[i], "end", -90)
           : canvas.text(x(x.ticks[i]), bottom + 11, x.labels[i], "middle");
  }
  canvas.stroke(axes, {.colour = colour::black, .size = 0.5});
  return bottom + (turned ? x.label_width() + 10 : 21);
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

std::string draw_svg(const Chart& chart, const std::string& description) {
  Canvas canvas;
  const double top = draw_legend(canvas, chart);
  const std::vector<std::string> y_label =
      wrapped(chart.y_label, chart.panels.size() > 2 * static_cast<std::size_t>(chart.columns) ? 56 : 44);
  const double label_room = line_height * static_cast<double>(y_label.size()) + 2;
  const int columns = std::min(chart.columns, static_cast<int>(chart.panels.size()));
  const double column_width = (chart_width - label_room) / columns;

  std::vector<std::pair<Scale, Scale>> scales;
  double tick_room = 0;
  for (const Panel& panel : chart.panels) {
    scales.emplace_back(Scale(panel, false, columns > 1 ? 4 : 7),
                        Scale(panel, true, chart.panel_height < 150 ? 4 : 6));
    tick_room = std::max(tick_room, scales.back().second.label_width() + 9);
  }
  const double height = chart.panel_height * (columns < chart.columns ? 1.8 : 1);
  double row_top = top;
  double bottom = top;
  for (std::size_t i = 0; i < chart.panels.size(); ++i) {
    if (i % columns == 0) row_top = bottom;
    const double left = label_room + column_width * static_cast<double>(i % columns);
    bottom = std::max(bottom, draw_panel(canvas, chart.panels[i], scales[i].first, scales[i].second,
                                         {left + tick_room, left + column_width - 14, row_top}, height));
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
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1:.0f}" viewBox="0 0 {0} {1:.0f}" role="img" )"
      R"(font-family="Helvetica, Arial, sans-serif" font-size="{2}" fill="{3}">)"
      "\n<title>{4}</title>\n"
      R"(<rect width="100%" height="100%" fill="#ffffff"/>)"
      "\n{5}</svg>\n",
      chart_width, std::max(bottom, middle + reach) + 4, font_size, colour::black, escaped(description),
      canvas.body);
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
  }
  return result;
}

Values counting_from(double first, std::size_t count) {
  Values values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

}  // namespace shoal
