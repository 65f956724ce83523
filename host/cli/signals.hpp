#pragma once

#include <thread>

#include "host/engine/cluster/ranks.hpp"

namespace shoal {

/// While it lives, the signals by which a scheduler or a terminal ends a job interrupt the work and do not
/// end the program. After it they are ignored, so that what was done can be stored. There can be only one. A
/// handler may not request a stop itself, so it wakes a thread that does.
class SignalWatcher {
 public:
  explicit SignalWatcher(Interruption& interruption);
  SignalWatcher(const SignalWatcher&) = delete;
  SignalWatcher& operator=(const SignalWatcher&) = delete;
  ~SignalWatcher();

 private:
  std::thread thread_;
};

/// From now on those signals are only noted, for any later watcher. A second Ctrl-C still ends the program.
void ignore_stop_signals();

/// From now on they end the program.
void obey_stop_signals();

bool was_signalled();

}  // namespace shoal
