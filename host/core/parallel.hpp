#pragma once

#include <cstddef>
#include <thread>

#include "shoal/context.hpp"

namespace shoal {

constexpr int max_threads = 1024;

/// Checks `requested` against the limit. For 0, returns the number of cores that this process may run on.
int thread_count(int requested);

/// Throws RunError if the system cannot start another thread.
std::thread start_thread(std::function<void()> work);

/// Runs parallel loops with the thread count, stop token and progress callback of a Context. Threads last for
/// one loop only, because a thread pool would not survive a fork and would be shared by concurrent callers.
class Team {
 public:
  /// A team of one thread that reports no progress.
  explicit Team(std::stop_token stop = {}) : stop_(std::move(stop)) {}
  explicit Team(const Context& context);

  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] const std::stop_token& stop() const { return stop_; }

  /// Throws Stopped if a stop was requested. Any thread may call it.
  void check_stop() const;

  /// Reports the share of the team's work that is done, and checks for a stop. Workers must not call it.
  void report(double share) const;
  void report(std::size_t done, std::size_t count) const;

  /// A team for a step whose progress runs from the share `from` to the share `to` of this team's work.
  [[nodiscard]] Team part(double from, double to) const;

  /// A team for one of `count` equal steps.
  [[nodiscard]] Team nth_part(std::size_t index, std::size_t count) const;

  /// A team for a step whose progress is not worth reporting.
  [[nodiscard]] Team silent() const { return silent(threads_); }
  [[nodiscard]] Team silent(int threads) const;

  /// Calls body(i) for each i below `count`, on the caller's thread and others. The first exception ends the
  /// loop, and is rethrown once every thread has finished.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;

 private:
  int threads_ = 1;
  std::stop_token stop_;
  std::function<void(double)> progress_;
  double from_ = 0;
  double to_ = 1;
};

}  // namespace shoal
