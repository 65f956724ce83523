#include "host/report/scale.hpp"

#include "host/core/text.hpp"

namespace shoal {
namespace {

double round_step(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  for (const double multiple : {1.0, 2.0, 5.0}) {
    if (multiple * power >= rough) return multiple * power;
  }
  return 10 * power;
}

std::string tick_label(double value, double largest) {
  if (value == 0) return "0";
  std::string label = fmt::format("{:.6g}", value);
  if (largest >= 1e4) label = fmt::format("{:.6g}k", value / 1e3);
  if (largest >= 1e6) label = fmt::format("{:.6g}M", value / 1e6);
  if (largest >= 1e12) label = fmt::format("{:.3g}", value);
  return value < 0 ? label.replace(0, 1, "−") : label;
}

}  // namespace

double text_width(std::string_view text) {
  const auto capitals = std::count_if(text.begin(), text.end(), [](char c) { return c >= 'A' && c <= 'Z'; });
  return font_size * (0.56 * static_cast<double>(display_width(text)) + 0.17 * static_cast<double>(capitals));
}

std::string cut_to_width(std::string_view text, double pixels) {
  constexpr std::size_t fewest_columns = 4;
  constexpr std::size_t most_columns = 200;
  std::size_t columns = std::clamp(display_width(text), fewest_columns, most_columns);
  while (columns > fewest_columns && text_width(shortened(text, columns)) > pixels) --columns;
  return shortened(text, columns);
}

Names lines_within(std::string_view text, double pixels) {
  if (text_width(text) <= pixels) return {std::string(text)};
  std::size_t end = 0;
  for (std::size_t space = text.find(' '); space != std::string_view::npos;
       space = text.find(' ', space + 1)) {
    if (text_width(text.substr(0, space)) > pixels) break;
    end = space;
  }
  if (end == 0) return {cut_to_width(text, pixels)};
  return {std::string(text.substr(0, end)), cut_to_width(text.substr(end + 1), pixels)};
}

Scale::Scale(const Panel& panel, bool vertical, int wanted_ticks, double name_room)
    : categorical(!(vertical ? panel.y : panel.x).categories.empty()) {
  const Axis& axis = vertical ? panel.y : panel.x;
  if (categorical) {
    ticks = counting_from(0, axis.categories.size());
    for (const std::string& name : axis.categories)
      labels.push_back(vertical ? lines_within(name, name_room) : Names{cut_to_width(name, name_room)});
    low_ = -0.5;
    high_ = ticks.back() + 0.5;
    if (vertical) std::swap(low_, high_);
    return;
  }
  low_ = axis.low;
  high_ = axis.high;
  for (const Mark& mark : panel.marks) {
    const bool is_paired = mark.x.size() == mark.y.size();
    for (const Values* values : {vertical ? &mark.y : &mark.x, vertical ? &mark.y_end : &mark.x_end}) {
      for (std::size_t i = 0; i < values->size(); ++i) {
        if (!std::isfinite((*values)[i]) || (is_paired && !present(mark.x[i] + mark.y[i]))) continue;
        if (!present(axis.low)) low_ = std::fmin(low_, (*values)[i]);
        if (!present(axis.high)) high_ = std::fmax(high_, (*values)[i]);
      }
    }
  }
  if (!present(low_)) low_ = present(high_) ? high_ - 1 : 0;
  const bool has_extent = high_ - low_ > 1e-9 * std::abs(low_);
  if (!has_extent) high_ = low_;
  const double lone_margin = axis.whole || low_ == 0 ? 1 : 0.1 * std::abs(low_);
  const double margin = has_extent ? 0.04 * (high_ - low_) : lone_margin;
  if (!present(axis.low)) low_ -= margin;
  if (!present(axis.high) || !has_extent) high_ += margin;

  // A reader needs at least two ticks, so the step is refined until two fit.
  for (int wanted = wanted_ticks; ticks.size() < 2 && wanted < 4 * wanted_ticks; ++wanted) {
    const double step = std::max(round_step((high_ - low_) / wanted), axis.whole ? 1.0 : 0.0);
    const double first = std::ceil(low_ / step - 1e-9);
    ticks.clear();
    for (int i = 0; (first + i) * step <= high_ + 1e-9 * step; ++i) ticks.push_back((first + i) * step);
  }
  for (const double tick : ticks) labels.push_back({tick_label(tick, std::max(-low_, high_))});
}

void Scale::place(double from_pixel, double to_pixel) {
  from_ = from_pixel;
  to_ = to_pixel;
}

double Scale::operator()(double value) const {
  return from_ + (to_ - from_) * std::clamp((value - low_) / (high_ - low_), 0.0, 1.0);
}

bool Scale::holds(double pixel, double reach) const {
  return pixel - reach >= std::min(from_, to_) && pixel + reach <= std::max(from_, to_);
}

double Scale::label_width() const {
  double widest = 0;
  for (const Names& lines : labels) {
    for (const std::string& line : lines) widest = std::max(widest, text_width(line));
  }
  return widest;
}

std::size_t Scale::label_lines() const {
  std::size_t most = 1;
  for (const Names& lines : labels) most = std::max(most, lines.size());
  return most;
}

}  // namespace shoal
