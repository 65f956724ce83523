#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>

namespace shoal {

/// Calls body(i) for each i below `count`, on up to `threads` threads. The first exception ends the loop
/// and is thrown again after it, since none may leave an OpenMP region.
template <class Body>
void parallel_for(std::size_t count, int threads, Body body) {
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
  const int team = static_cast<int>(std::clamp<std::size_t>(count, 1, threads));
#pragma omp parallel for schedule(dynamic) num_threads(team)
  for (std::size_t i = 0; i < count; ++i) {
    try {
      if (!failed) body(i);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

/// The threads that an analysis may use, and who wants to know what share of its long loop is done.
struct Workers {
  int threads = 1;
  std::function<void(double)> on_progress = [](double /*share*/) {};
};

template <class Body>
void parallel_for(std::size_t count, const Workers& workers, Body body) {
  std::mutex mutex;
  double done = 0;
  parallel_for(count, workers.threads, [&](std::size_t i) {
    body(i);
    const std::lock_guard lock(mutex);
    workers.on_progress(++done / static_cast<double>(count));
  });
}

}  // namespace shoal
