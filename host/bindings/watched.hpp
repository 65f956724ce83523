// An interpreter can be entered only from its own thread, and must be asked whether Ctrl-C was pressed. So
// the work runs on a second thread, while the calling thread waits and relays its messages and progress.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "host/bindings/spelling.hpp"

namespace shoal::bindings {

/// The state that the calling thread and the worker thread share.
class Watch {
 public:
  /// Returns when `work` has ended, and throws what it or the listener threw. A failure of the work becomes
  /// an InputError or a RunError that is spelled for the language.
  void run(const Listener& listener, Language language, const std::function<void()>& work);

  // The worker thread calls these.
  void warn(std::string message) { post({true, std::move(message)}); }
  void note(std::string message) { post({false, std::move(message)}); }
  [[nodiscard]] Context watched(Context context);

 private:
  struct Message {
    bool is_warning = false;
    std::string text;
  };

  void post(Message message);
  void listen(const Listener& listener);

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Message> messages_;
  bool is_finished_ = false;
  std::atomic<double> share_done_ = 0;
  std::stop_source stop_;
};

}  // namespace shoal::bindings
