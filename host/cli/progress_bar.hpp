#pragma once

#include "host/core/stopwatch.hpp"

namespace shoal {

/// On standard error, and only once the work has taken a while. A log file gets a line now and then instead
/// of a bar.
class ProgressBar {
 public:
  explicit ProgressBar(bool enabled);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void update(double share_done);

 private:
  bool enabled_;
  bool on_terminal_;
  bool drawn_ = false;
  double next_seconds_;
  Stopwatch watch_;
};

}  // namespace shoal
