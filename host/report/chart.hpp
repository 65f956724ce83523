// Describes charts as panels of marks, and draws them as SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernels/series/moments.hpp"

namespace shoal {

/// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
namespace colour {
constexpr const char* black = "#1a1a1a";
constexpr const char* grey = "#8c8c8c";
constexpr const char* pale_grey = "#dddddd";
constexpr const char* blue = "#0072b2";
constexpr const char* sky = "#56b4e9";
constexpr const char* pale_sky = "#cfe8f7";
constexpr const char* green = "#009e73";
constexpr const char* orange = "#e69f00";
constexpr const char* red = "#d55e00";
constexpr const char* purple = "#cc79a7";
constexpr const char* white = "#ffffff";

/// A sequential colour scale, which runs from near white at 0 to dark blue at 1.
std::string shade(double share);
}  // namespace colour

using Values = std::vector<double>;

enum class Symbol { circle, square, triangle, diamond, ring };

struct Style {
  std::string colour = colour::black;
  std::string legend;  ///< marks with the same text share one entry
  bool dashed = false;
  Symbol symbol = Symbol::circle;
  double size = 1;  ///< scales a line's width or a point's radius
};

/// A NaN breaks a line, and leaves out a point, segment, box or rule.
struct Mark {
  enum class Kind { line, band, points, segments, boxes, labels, tags, horizontal_rule, vertical_rule };

  Kind kind;
  Style style;
  Values x, y, x_end, y_end;
  std::vector<std::string> texts;
};

struct Axis {
  double low = missing;  ///< a limit that is NaN is fitted to the data
  double high = missing;
  bool whole = false;                   ///< ticks only at whole numbers
  std::vector<std::string> categories;  ///< names at 0, 1, ..; a vertical axis lists them downwards
};

struct Panel {
  std::string title;
  Axis x{}, y{};
  std::vector<Mark> marks;

  void line(Values xs, Values ys, Style style) {
    marks.push_back({Mark::Kind::line, std::move(style), std::move(xs), std::move(ys)});
  }
  void points(Values xs, Values ys, Style style) {
    marks.push_back({Mark::Kind::points, std::move(style), std::move(xs), std::move(ys)});
  }
  void band(Values xs, Values lows, Values highs, Style style) {
    marks.push_back(
        {Mark::Kind::band, std::move(style), std::move(xs), std::move(lows), {}, std::move(highs)});
  }
  void segment(double x0, double y0, double x1, double y1, Style style) {
    extend(Mark::Kind::segments, std::move(style), x0, y0, x1, y1);
  }
  void box(double x0, double y0, double x1, double y1, Style style) {
    extend(Mark::Kind::boxes, std::move(style), x0, y0, x1, y1);
  }
  void label(double at_x, double at_y, std::string text, Style style) {
    marks.push_back({Mark::Kind::labels, std::move(style), {at_x}, {at_y}, {}, {}, {std::move(text)}});
  }
  /// Puts text beside a point, clear of other tags and tagged points. It is left out if there is no room.
  void tag(double at_x, double at_y, std::string text, Style style) {
    marks.push_back({Mark::Kind::tags, std::move(style), {at_x}, {at_y}, {}, {}, {std::move(text)}});
  }
  void horizontal_rule(double at, Style style) {
    if (present(at)) marks.push_back({Mark::Kind::horizontal_rule, std::move(style), {}, {at}});
  }
  void vertical_rule(double at, Style style) {
    if (present(at)) marks.push_back({Mark::Kind::vertical_rule, std::move(style), {at}});
  }
  /// Adds adjacent bars of equal width, of which the first begins at `start`.
  void bars(double start, double width, const Values& heights, const Style& style);

 private:
  /// Adds a segment or a box. It joins the last mark if that has the same kind and style.
  void extend(Mark::Kind kind, Style style, double x0, double y0, double x1, double y1);
};

struct Chart {
  std::string x_label;
  std::string y_label;
  std::vector<Panel> panels;
  int columns = 1;
  double panel_height = 220;  ///< pixels of plotting area; a panel with rows of categories sets its own
};

/// `description` is the alternative text for screen readers. With no width, the layout is for a screen.
std::string draw_svg(const Chart& chart, const std::string& description, std::optional<double> width_mm = {});

/// Escapes the characters that are special in HTML and SVG.
std::string escaped(std::string_view text);

/// Returns the `count` values first, first + 1, and so on.
Values counting_from(double first, std::size_t count);

}  // namespace shoal
