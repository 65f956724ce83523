// The engine's stages, and the whole job on each back end. An item is one series.
#include <benchmark/benchmark.h>

#include "bench/repeated_stocks.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/core/stopwatch.hpp"
#include "host/core/text.hpp"
#include "host/engine/workers.hpp"
#include "kernels/cpu/engine.hpp"
#include "kernels/cpu/probes.hpp"

namespace shoal {
namespace {

std::unique_ptr<JobFor<RunResult>> job_of(const std::vector<std::string>& assignments,
                                          std::size_t stocks = forage_stocks) {
  Config config;
  for (const std::string& assignment : assignments) config.set(assignment);
  return make_run_job(repeated_stocks(stocks), settings_from<RunSettings>(config), Team());
}

void time_job(benchmark::State& state, const Job& job, const Execution& execution, std::int64_t series,
              const std::string& instruction_set = "") {
  const Context context{.execution = execution, .instruction_set = instruction_set};
  const Backend backend(context);
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(work_through(job, backend, Team(context)));
  state.SetItemsProcessed(state.iterations() * series);
}

/// The default run with one setting changed.
void whole_job(benchmark::State& state, const std::string& assignment, const Execution& execution,
               const std::string& instruction_set) {
  const int replicates = execution.backend == "reference" ? 50 : 10000;
  time_job(state, *job_of({assignment, fmt::format("replicates={}", replicates)}), execution,
           replicates * std::int64_t{55}, instruction_set);
}

/// With fixed parameters and open filters every attempt passes, so that only the size varies.
void sized_job(benchmark::State& state, std::int64_t years, std::int64_t stocks, std::int64_t series) {
  const std::int64_t replicates = series / stocks;
  time_job(state,
           *job_of({"fixed.beta=1", "fixed.sigma=0.1", "fixed.length=32", "filter.cv=[0,inf]",
                    "filter.beta=[-inf,inf]", fmt::format("years={}", years),
                    fmt::format("replicates={}", replicates)},
                   stocks),
           {"cpu", 1}, replicates * stocks);
}

void by_years(benchmark::State& state) { sized_job(state, state.range(0), 55, 100'000'000 / state.range(0)); }
void by_stocks(benchmark::State& state) { sized_job(state, 200, state.range(0), 1'600'000); }

void stage(benchmark::State& state) {
  const kernels::cpu::Stage chosen =
      kernels::cpu::stages(job_of({})->prepare(0, Team()).experiment).at(state.range(0));
  for ([[maybe_unused]] auto iteration : state) chosen.run();
  state.SetLabel(chosen.name);
  state.SetItemsProcessed(state.iterations() * chosen.lanes);
}

/// All of a run but its replicates, as with two threads, and its share of the time on one. Of this, only the
/// four envelopes gain from more threads.
void serial_time(benchmark::State& state) {
  const Context context{.execution = {"cpu", 1}};
  double serial = 0;
  double parallel = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const Stopwatch whole;
    const auto job = job_of({fmt::format("replicates={}", state.range(0))});
    const Backend backend(context);
    const Stopwatch working;
    const FinishedWork work = work_through(*job, backend, Team(context));
    const double worked = working.seconds();
    benchmark::DoNotOptimize(job->finish(work.state, Team(context).silent(2)));
    parallel += worked;
    serial += whole.seconds() - worked;
  }
  state.counters["serial_ms"] = 1000 * serial / static_cast<double>(state.iterations());
  state.counters["serial_share"] = serial / (serial + parallel);
}

BENCHMARK(serial_time)->Arg(100'000)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK(stage)->DenseRange(0, 9);
BENCHMARK(by_years)->RangeMultiplier(2)->Range(32, 2048)->Unit(benchmark::kMillisecond);
BENCHMARK(by_stocks)->Arg(5)->Arg(50)->Arg(500)->Arg(5000)->Unit(benchmark::kMillisecond);

[[maybe_unused]] const bool whole_jobs_registered = [] {
  for (const std::string preset : {"paper", "script", "production"}) {
    const auto add = [&](const std::string& name, const Execution& execution, const std::string& set) {
      benchmark::RegisterBenchmark(fmt::format("job/{}/{}", preset, name).c_str(), whole_job,
                                   "preset=" + preset, execution, set)
          ->UseRealTime()
          ->Unit(benchmark::kMillisecond);
    };
    add("reference", {"reference", 1}, "");
    for (const auto& set : kernels::cpu::instruction_sets()) add(set.name, {"cpu", 1}, set.name);
    add("two_threads", {"cpu", 2}, "");
  }
  for (const std::string change :
       {"preset=paper", "redraw=colour", "filter.on=window", "noise=ar1", "noise=regime"})
    benchmark::RegisterBenchmark(("job/null/" + change).c_str(), whole_job, change, Execution{"cpu", 1}, "")
        ->Unit(benchmark::kMillisecond);
  return true;
}();

}  // namespace
}  // namespace shoal
