#include "host/cli/signals.hpp"

#include <semaphore.h>

#include <csignal>

namespace shoal {
namespace {

/// Senders: Slurm and PBS (TERM), LSF (INT, USR2), Grid Engine (USR1, USR2, XCPU), a tty (HUP, INT, QUIT).
constexpr std::array stop_signals{SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU};

std::atomic<int> last_signal = 0;
std::atomic<bool> is_watched = false;
sem_t watcher_alarm;
bool is_under_nohup = false;

void note_nohup(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  struct sigaction action {};
  sigaction(SIGHUP, nullptr, &action);
  is_under_nohup = action.sa_handler == SIG_IGN;
}

// This runs before any shared library starts, because UCX, which MPI may load, takes SIGHUP for itself.
[[gnu::used, gnu::section(".preinit_array")]] constexpr auto at_start = &note_nohup;

extern "C" void on_stop_signal(int number) {
  // A second Ctrl-C ends the program at once.
  if (last_signal.exchange(number) == SIGINT && number == SIGINT) std::_Exit(128 + SIGINT);
  if (is_watched) sem_post(&watcher_alarm);
}

void handle_stop_signals(void (*handler)(int)) {
  for (const int number : stop_signals)
    std::signal(number, number == SIGHUP && is_under_nohup ? SIG_IGN : handler);
}

}  // namespace

SignalWatcher::SignalWatcher(Interruption& interruption) {
  sem_init(&watcher_alarm, 0, 0);
  thread_ = start_thread([&interruption] {
    while (sem_wait(&watcher_alarm) != 0) {
    }
    if (last_signal != 0) interruption.request(last_signal);
  });
  is_watched = true;
  handle_stop_signals(on_stop_signal);
  if (was_signalled()) sem_post(&watcher_alarm);
}

SignalWatcher::~SignalWatcher() {
  is_watched = false;
  sem_post(&watcher_alarm);
  thread_.join();
}

void ignore_stop_signals() { handle_stop_signals(on_stop_signal); }

void obey_stop_signals() { handle_stop_signals(SIG_DFL); }

bool was_signalled() { return last_signal != 0; }

}  // namespace shoal
