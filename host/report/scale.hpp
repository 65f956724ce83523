#pragma once

#include "host/report/chart.hpp"

namespace shoal {

/// An axis fitted to its data: its range, its ticks, and the map to pixels.
class Scale {
 public:
  /// The name of a category is fitted to `name_room` pixels, on a vertical axis in up to two lines.
  Scale(const Panel& panel, bool vertical, int wanted_ticks, double name_room);

  void place(double from_pixel, double to_pixel);
  /// Values beyond the range land on its edge.
  [[nodiscard]] double operator()(double value) const;
  /// Whether all within `reach` of this pixel is inside the range.
  [[nodiscard]] bool holds(double pixel, double reach) const;
  /// Pixels that the longest label needs.
  [[nodiscard]] double label_width() const;
  /// Lines that the tallest label needs.
  [[nodiscard]] std::size_t label_lines() const;

  Values ticks;
  std::vector<std::vector<std::string>> labels;  ///< the lines of each
  bool categorical;

 private:
  double low_ = 0, high_ = 1, from_ = 0, to_ = 1;
};

constexpr double font_size = 11;

/// An estimate that errs on the wide side, since the reader's font is not known.
double text_width(std::string_view text);

/// Shortened until it fits.
std::string cut_to_width(std::string_view text, double pixels);

/// On one line if it fits, and otherwise on two, of which the second may be shortened.
std::vector<std::string> lines_within(std::string_view text, double pixels);

}  // namespace shoal
