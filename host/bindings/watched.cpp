#include "host/bindings/watched.hpp"

#include <utility>

#include "host/command/progress_bar.hpp"
#include "host/core/parallel.hpp"

namespace shoal::bindings {
namespace {

/// This is short enough that Ctrl-C feels immediate. The end of the work is noticed without this delay.
constexpr std::chrono::milliseconds between_checks{50};

void with_errors_in(Language language, const std::function<void()>& work) {
  try {
    work();
  } catch (const ArgumentError&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(in_language(message_of(error), language));
  } catch (const std::runtime_error& error) {
    throw RunError(in_language(message_of(error), language));
  }
}

}  // namespace

void Watch::run(const Listener& listener, Language language, const std::function<void()>& work) {
  std::exception_ptr failure;
  std::thread worker = start_thread([&] {
    try {
      with_errors_in(language, work);
    } catch (...) {
      failure = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
    changed_.notify_one();
  });
  try {
    listen(listener);
  } catch (...) {
    stop_.request_stop();
    worker.join();
    throw;
  }
  worker.join();
  if (failure) std::rethrow_exception(failure);
  if (listener.progress) listener.progress(1);
}

void Watch::listen(const Listener& listener) {
  std::string drawn;
  ProgressBar bar([&](const std::string& text) { drawn += text; }, listener.can_redraw);
  // The bar's writer must not throw but the listener can, so the bar's text goes through a buffer.
  const auto show_bar = [&] {
    const std::string text = std::exchange(drawn, {});
    if (listener.write_bar && !text.empty()) listener.write_bar(text);
  };
  for (double reported = 0;;) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, between_checks, [&] { return is_finished_ || !messages_.empty(); });
    const std::deque<Message> messages = std::exchange(messages_, {});
    const bool is_finished = is_finished_;
    lock.unlock();

    if (is_finished || !messages.empty()) bar.erase();
    show_bar();
    for (const Message& message : messages) {
      if (const auto& give = message.is_warning ? listener.warn : listener.note) give(message.text);
    }
    if (is_finished) return;
    if (listener.check_interrupt) listener.check_interrupt();
    const double share = share_done_;
    if (listener.progress && share > reported && share < 1) listener.progress(reported = share);
    bar.update(share);
    show_bar();
  }
}

void Watch::post(Message message) {
  const std::lock_guard lock(mutex_);
  messages_.push_back(std::move(message));
  changed_.notify_one();
}

Context Watch::watched(Context context) {
  context.stop = stop_.get_token();
  context.progress = [this](double share) { share_done_ = share; };
  return context;
}

}  // namespace shoal::bindings
