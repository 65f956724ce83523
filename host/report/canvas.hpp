// Builds the SVG elements of one drawing. All coordinates are in pixels.
#pragma once

#include "host/core/text.hpp"
#include "host/report/scale.hpp"

namespace shoal {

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

std::string segment_path(double x0, double y0, double x1, double y1);
std::string box_path(double x0, double y0, double x1, double y1);
std::string symbol_path(double x, double y, const Style& style);

/// Draws every mark of a panel. Scale::place() must have been called on both scales.
void draw_marks(Canvas& canvas, const Panel& panel, const Scale& x, const Scale& y);

}  // namespace shoal
