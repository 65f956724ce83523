#pragma once

#include "host/report/chart.hpp"

namespace shoal {

/// An axis fitted to its data: its range, its ticks, and the map to pixels.
class Scale {
 public:
  /// The name of a category is fitted to `name_room` pixels, on a vertical axis in up to two lines.
  Scale(const Panel& panel, bool vertical, int wanted_ticks, double name_room);

  void place(double from_pixel, double to_pixel);
  /// Maps a value to its pixel. A value beyond the range is clamped to the edge.
  [[nodiscard]] double operator()(double value) const;
  /// Whether the interval from pixel - reach to pixel + reach lies inside the axis.
  [[nodiscard]] bool holds(double pixel, double reach) const;
  /// The width of the longest label, in pixels.
  [[nodiscard]] double label_width() const;
  /// The number of lines in the tallest label.
  [[nodiscard]] std::size_t label_lines() const;

  Values ticks;
  std::vector<std::vector<std::string>> labels;  ///< the lines of each tick's label
  bool categorical;

 private:
  double low_ = 0, high_ = 1, from_ = 0, to_ = 1;
};

constexpr double font_size = 11;

/// Estimates a width in pixels. It errs on the wide side, since the reader's font is not known.
double text_width(std::string_view text);

/// Shortens the text until it fits in `pixels`.
std::string cut_to_width(std::string_view text, double pixels);

/// Keeps the text on one line if it fits, and otherwise breaks it in two and shortens the second line.
std::vector<std::string> lines_within(std::string_view text, double pixels);

}  // namespace shoal
