#pragma once

#include <cstddef>
#include <thread>

#include "shoal/context.hpp"

namespace shoal {

constexpr int max_threads = 1024;

/// `requested`, checked against the limit; for 0, the cores that this process may run on.
int thread_count(int requested);

/// Throws RunError if the system has no thread to give.
std::thread start_thread(std::function<void()> work);

/// What a loop needs of a Context. Threads last only as long as one loop, so there is no pool to go stale
/// in a forked child or to be fought over by two callers.
class Team {
 public:
  /// One thread, which reports to no one.
  explicit Team(std::stop_token stop = {}) : stop_(std::move(stop)) {}
  explicit Team(const Context& context);

  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] const std::stop_token& stop() const { return stop_; }

  /// Throws Stopped if that was asked for. Any thread may call it.
  void check_stop() const;

  /// Checks for a stop, and says how much of this team's part is done. Only for the caller's own thread.
  void report(double share) const;
  void report(std::size_t done, std::size_t count) const;

  /// For a step that takes the work from one share of the whole to another.
  [[nodiscard]] Team part(double from, double to) const;

  /// For one of `count` equal steps.
  [[nodiscard]] Team nth_part(std::size_t index, std::size_t count) const;

  /// For a step whose progress is not worth reporting.
  [[nodiscard]] Team silent() const { return silent(threads_); }
  [[nodiscard]] Team silent(int threads) const;

  /// Calls body(i) for each i below `count`, on the caller's thread and others. The first exception ends the
  /// loop, and is thrown again after it.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;

 private:
  int threads_ = 1;
  std::stop_token stop_;
  std::function<void(double)> progress_;
  double from_ = 0;
  double to_ = 1;
};

}  // namespace shoal
