#include "host/cli/signals.hpp"

#include <semaphore.h>

#include <csignal>

namespace shoal {
namespace {

constexpr std::array stop_signals{SIGTERM, SIGINT, SIGUSR1};

std::atomic<int> last_signal = 0;
sem_t watcher_alarm;

extern "C" void on_stop_signal(int number) {
  // A second Ctrl-C ends the program at once.
  if (last_signal.exchange(number) == SIGINT && number == SIGINT) std::_Exit(128 + SIGINT);
  sem_post(&watcher_alarm);
}

}  // namespace

SignalWatcher::SignalWatcher(Interruption& interruption) {
  sem_init(&watcher_alarm, 0, 0);
  thread_ = std::thread([&interruption] {
    while (sem_wait(&watcher_alarm) != 0) {
    }
    if (last_signal != 0) interruption.request(last_signal);
  });
  for (const int number : stop_signals) std::signal(number, on_stop_signal);
}

SignalWatcher::~SignalWatcher() {
  sem_post(&watcher_alarm);
  thread_.join();
}

void ignore_stop_signals(bool ignore) {
  for (const int number : stop_signals) std::signal(number, ignore ? SIG_IGN : SIG_DFL);
}

}  // namespace shoal
