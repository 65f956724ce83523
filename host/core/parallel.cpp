#include "host/core/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <system_error>

#include "host/core/message.hpp"
#include "kernels/checks.hpp"

namespace shoal {

int thread_count(int requested) {
  if (requested < 0 || requested > max_threads) {
    const std::string count = std::to_string(requested);
    throw input_error("{} is not allowed. Give 1 to {}, or 0 for every core.",
                      requested < 0 ? option("--threads") + " " + count : option("--threads", count),
                      max_threads);
  }
  if (requested > 0) return requested;
  cpu_set_t allowed;
  const bool is_known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  const int cores = is_known ? CPU_COUNT(&allowed) : static_cast<int>(std::thread::hardware_concurrency());
  return std::clamp(cores, 1, max_threads);
}

std::thread start_thread(std::function<void()> work) {
  try {
    return std::thread(std::move(work));
  } catch (const std::system_error&) {
    throw marked_error<RunError>(
        fmt::format("the system will not start another thread. Use fewer {}, or raise the limit on memory or "
                    "on processes.",
                    option("--threads")));
  }
}

Team::Team(const Context& context)
    : threads_(thread_count(context.execution.threads)), stop_(context.stop), progress_(context.progress) {}

void Team::check_stop() const {
  if (stop_.stop_requested()) throw Stopped();
}

void Team::report(double share) const {
  SHOAL_EXPECT(share >= 0 && share <= 1);
  if (progress_) progress_(std::lerp(from_, to_, share));
  check_stop();
}

void Team::report(std::size_t done, std::size_t count) const {
  report(static_cast<double>(done) / static_cast<double>(count));
}

Team Team::part(double from, double to) const {
  SHOAL_EXPECT(from <= to);
  Team team = *this;
  team.from_ = std::lerp(from_, to_, from);
  team.to_ = std::lerp(from_, to_, to);
  return team;
}

Team Team::nth_part(std::size_t index, std::size_t count) const {
  const auto share = [&](std::size_t done) { return static_cast<double>(done) / static_cast<double>(count); };
  return part(share(index), share(index + 1));
}

Team Team::silent(int threads) const {
  Team team(stop_);
  team.threads_ = threads;
  return team;
}

void Team::for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto fail = [&] {
    if (!failed.exchange(true)) failure = std::current_exception();
  };
  const auto work = [&](bool is_caller) {
    try {
      for (std::size_t i = next++; i < count && !failed; i = next++) {
        check_stop();
        body(i);
        const std::size_t finished = ++done;
        if (is_caller && progress_) report(finished, count);
      }
    } catch (...) {
      fail();
    }
  };

  std::vector<std::thread> helpers;
  const std::size_t threads = std::min<std::size_t>(count, threads_);
  // If push_back() failed to allocate, it would destroy a running thread and abort the program.
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < threads) helpers.push_back(start_thread([&] { work(false); }));
  } catch (...) {
    fail();
  }
  work(true);
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace shoal
