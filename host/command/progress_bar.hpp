#pragma once

#include <functional>
#include <string>

#include "host/core/stopwatch.hpp"

namespace shoal {

/// It appears only once the work has taken a while. A log file gets a line now and then instead of a bar.
class ProgressBar {
 public:
  /// `write` must not throw. A screen `can_redraw` a line after a carriage return.
  ProgressBar(std::function<void(const std::string&)> write, bool can_redraw);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  void update(double share_done);

  /// Makes room for a message.
  void erase();

 private:
  std::function<void(const std::string&)> write_;
  bool can_redraw_;
  std::size_t drawn_width_ = 0;
  double next_seconds_;
  Stopwatch watch_;
};

}  // namespace shoal
