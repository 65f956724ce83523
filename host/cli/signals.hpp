#pragma once

#include <thread>

#include "host/engine/cluster/ranks.hpp"

namespace shoal {

/// While it lives, SIGTERM, SIGINT and SIGUSR1 interrupt the work and do not end the program. There can be
/// only one. A handler may not request a stop itself, so it wakes a thread that does.
class SignalWatcher {
 public:
  explicit SignalWatcher(Interruption& interruption);
  SignalWatcher(const SignalWatcher&) = delete;
  SignalWatcher& operator=(const SignalWatcher&) = delete;
  ~SignalWatcher();

 private:
  std::thread thread_;
};

/// From now on those signals are ignored, or else end the program.
void ignore_stop_signals(bool ignore);

}  // namespace shoal
