#pragma once

#include <functional>
#include <string>

#include "host/core/stopwatch.hpp"

namespace shoal {

/// A bar that appears only once the work has taken a while. A log file gets an occasional line instead.
class ProgressBar {
 public:
  /// `write` must not throw. `can_redraw` says whether a carriage return can overwrite the line.
  ProgressBar(std::function<void(const std::string&)> write, bool can_redraw);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  void update(double share_done);

  /// Clears the bar, so that a message can be printed.
  void erase();

 private:
  std::function<void(const std::string&)> write_;
  bool can_redraw_;
  std::size_t drawn_width_ = 0;
  double next_seconds_;
  Stopwatch watch_;
};

}  // namespace shoal
