#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>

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

}  // namespace shoal
