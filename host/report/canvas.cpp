#include "host/report/canvas.hpp"

#include <array>

namespace shoal {
namespace {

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
  // The lengths are checked because a stored result may have been edited.
  const bool is_paired = mark.kind == line || mark.kind == points || mark.kind == band;
  if ((is_paired && mark.x.size() != mark.y.size()) ||
      (mark.kind == band && mark.y_end.size() != mark.y.size()))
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
      // The outline runs out along the lower edge and back along the upper edge.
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
    case tags: return;
    case segments:
    case boxes: break;
  }
  for (std::size_t i = 0; i < mark.x.size(); ++i) {
    path += (mark.kind == boxes ? box_path : segment_path)(x(mark.x[i]), y(mark.y[i]), x(mark.x_end[i]),
                                                           y(mark.y_end[i]));
  }
  mark.kind == boxes ? canvas.fill(path, mark.style) : canvas.stroke(path, mark.style);
}

struct Patch {
  double x, y;  ///< the position of the centre
  double half_width, half_height;

  [[nodiscard]] bool touches(const Patch& other) const {
    return std::abs(x - other.x) < half_width + other.half_width &&
           std::abs(y - other.y) < half_height + other.half_height;
  }
};

/// Finds the first free place for a label beside a point, inside the plotting area.
std::optional<Patch> place_beside(const Patch& point, double width, const std::vector<Patch>& taken,
                                  const Scale& x, const Scale& y) {
  constexpr double half_height = 0.55 * font_size;
  constexpr std::array<std::array<double, 2>, 8> directions{
      {{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, 1}, {1, -1}, {-1, 1}}};
  constexpr double gap = 0.5;
  for (const auto& [across, down] : directions) {
    const Patch patch{point.x + across * (point.half_width + width / 2 + gap),
                      point.y + down * (point.half_height + half_height + gap), width / 2, half_height};
    const bool is_inside = x.holds(patch.x, patch.half_width) && y.holds(patch.y, patch.half_height);
    const auto touches = [&](const Patch& other) { return patch.touches(other); };
    if (is_inside && std::none_of(taken.begin(), taken.end(), touches)) return patch;
  }
  return std::nullopt;
}

void draw_tags(Canvas& canvas, const Panel& panel, const Scale& x, const Scale& y) {
  constexpr double point_radius = 4;
  std::vector<const Mark*> tags;
  std::vector<Patch> taken;
  for (const Mark& mark : panel.marks) {
    if (mark.kind != Mark::Kind::tags || !present(mark.x[0] + mark.y[0])) continue;
    tags.push_back(&mark);
    const double radius = point_radius * mark.style.size;
    taken.push_back({x(mark.x[0]), y(mark.y[0]), radius, radius});
  }
  for (std::size_t i = 0; i < tags.size(); ++i) {
    const std::string& text = tags[i]->texts[0];
    const std::optional<Patch> patch = place_beside(taken[i], text_width(text), taken, x, y);
    if (!patch) continue;
    taken.push_back(*patch);
    canvas.text(patch->x, patch->y, text, "middle", fmt::format(R"( fill="{}")", tags[i]->style.colour));
  }
}

}  // namespace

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

void draw_marks(Canvas& canvas, const Panel& panel, const Scale& x, const Scale& y) {
  for (const Mark& mark : panel.marks) draw_mark(canvas, mark, x, y);
  draw_tags(canvas, panel, x, y);
}

}  // namespace shoal
