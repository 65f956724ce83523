// Lets the interpreter exit while a daemon thread is inside a call.
//
// Once Python starts to finalise, it ends any other thread that asks for the GIL by unwinding its stack,
// which aborts the process if C++ frames are on it. An exit handler therefore stops such calls first.
#pragma once

#include <nanobind/nanobind.h>

namespace shoal::python {

/// Registers the exit handler. Call it once, when the module is imported.
void stop_calls_at_exit();

/// Raises SystemExit, which ends a thread quietly, if another thread is exiting the interpreter. The caller
/// holds the GIL.
void check_interpreter_exit();

/// Counts a call that releases the GIL, so that the exit handler waits for it. The caller holds the GIL.
class RunningCall {
 public:
  RunningCall();
  RunningCall(const RunningCall&) = delete;
  RunningCall& operator=(const RunningCall&) = delete;
  ~RunningCall();
};

}  // namespace shoal::python
