#include "interpreter_exit.hpp"

#include <chrono>
#include <optional>
#include <set>
#include <thread>

namespace shoal::python {
namespace {

namespace nb = nanobind;

// The GIL guards both.
std::multiset<std::thread::id> calling_threads;
std::optional<std::thread::id> exiting_thread;

void wait_for_calls() {
  exiting_thread = std::this_thread::get_id();
  while (!calling_threads.empty()) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    const nb::gil_scoped_release released;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// Only the thread that called fork() exists in the child.
void forget_other_threads() {
  std::erase_if(calling_threads, [](std::thread::id id) { return id != std::this_thread::get_id(); });
}

}  // namespace

void stop_calls_at_exit() {
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(wait_for_calls));
  const nb::module_ os = nb::module_::import_("os");
  if (nb::hasattr(os, "register_at_fork"))
    os.attr("register_at_fork")(nb::arg("after_in_child") = nb::cpp_function(forget_other_threads));
}

void check_interpreter_exit() {
  if (!exiting_thread || exiting_thread == std::this_thread::get_id()) return;
  PyErr_SetNone(PyExc_SystemExit);
  throw nb::python_error();
}

RunningCall::RunningCall() {
  check_interpreter_exit();
  calling_threads.insert(std::this_thread::get_id());
}

RunningCall::~RunningCall() { calling_threads.erase(calling_threads.find(std::this_thread::get_id())); }

}  // namespace shoal::python
