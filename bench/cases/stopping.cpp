// The time from a request to stop until each long analysis has returned.
#include <benchmark/benchmark.h>

#include "host/core/stopwatch.hpp"
#include "tests/support/endless_jobs.hpp"

namespace shoal {
namespace {

void time_to_stop(benchmark::State& state, const test::EndlessJob& job) {
  const std::chrono::milliseconds delay(state.range(0));
  for ([[maybe_unused]] auto iteration : state) {
    const Stopwatch watch;
    try {
      test::run_until_stopped(job, delay);
      state.SkipWithError("it finished");
    } catch (const Stopped&) {
      state.SetIterationTime(watch.seconds() - std::chrono::duration<double>(delay).count());
    }
  }
}

[[maybe_unused]] const bool stops_registered = [] {
  for (const test::EndlessJob& job : test::endless_jobs()) {
    benchmark::RegisterBenchmark(("stop/" + job.name).c_str(), time_to_stop, job)
        ->ArgName("after_ms")
        ->Arg(50)
        ->Arg(1500)
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }
  return true;
}();

}  // namespace
}  // namespace shoal
