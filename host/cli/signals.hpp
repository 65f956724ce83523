#pragma once

#include <thread>

#include "host/engine/cluster/ranks.hpp"

namespace shoal {

/// While a watcher exists, a stop signal from a scheduler or a terminal interrupts the work but does not end
/// the program. Afterwards such signals are ignored, so that the work can be saved. Only one watcher may
/// exist. Requesting a stop is not safe in a signal handler, so the handler wakes a thread that does it.
class SignalWatcher {
 public:
  explicit SignalWatcher(Interruption& interruption);
  SignalWatcher(const SignalWatcher&) = delete;
  SignalWatcher& operator=(const SignalWatcher&) = delete;
  ~SignalWatcher();

 private:
  std::thread thread_;
};

/// From now on stop signals are only recorded, for a later watcher. A second Ctrl-C still ends the program.
void ignore_stop_signals();

/// From now on stop signals end the program.
void obey_stop_signals();

bool was_signalled();

}  // namespace shoal
