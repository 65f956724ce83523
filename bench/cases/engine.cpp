// The engine's stages, and the whole job on each back end. An item is one series.
#include <benchmark/benchmark.h>

#include "bench/repeated_stocks.hpp"
#include "host/analyses/randomization/jobs.hpp"
#include "host/core/text.hpp"
#include "host/engine/workers.hpp"
#include "kernels/cpu/engine.hpp"
#include "kernels/cpu/probes.hpp"

namespace shoal {
namespace {

std::unique_ptr<Job> job_of(const std::vector<std::string>& assignments, std::size_t stocks = forage_stocks) {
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

/// Not a timing: what the sketch catches and how often it is wrong, by years and the CV's limit in
/// hundredths.
void sketch_errors(benchmark::State& state) {
  const kernels::Experiment experiment =
      job_of({fmt::format("years={}", state.range(0)), fmt::format("filter.cv=[0.1,{}e-2]", state.range(1)),
              fmt::format("density.bandwidth={}", state.range(2)), "fixed.length=50"})
          ->prepare(0, Team())
          .experiment;
  kernels::cpu::SketchRecord record;
  for ([[maybe_unused]] auto iteration : state)
    record = kernels::cpu::sketch_record(experiment, 4'000'000'000 / state.range(0));
  state.counters["share_caught"] = static_cast<double>(record.caught) / static_cast<double>(record.over);
  state.counters["under"] = static_cast<double>(record.under);
  state.counters["mistaken"] = static_cast<double>(record.mistaken);
}

/// The same at the (β, σ) of a grid where the sketch is wrong most often, among those that can be run.
void sketch_worst_case(benchmark::State& state) {
  double worst = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (const double beta : {0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0}) {
      for (const double sigma : {0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8, 1.5}) {
        const auto job = job_of(
            {fmt::format("years={}", state.range(0)), fmt::format("filter.cv=[0.1,{}e-2]", state.range(1)),
             fmt::format("fixed.beta={}", beta), fmt::format("fixed.sigma={}", sigma), "fixed.length=50"});
        const auto record =
            kernels::cpu::sketch_record(job->prepare(0, Team()).experiment, 200'000'000 / state.range(0));
        const double share = static_cast<double>(record.mistaken) / static_cast<double>(record.under);
        if (record.under * 1000 < record.over || share <= worst) continue;
        worst = share;
        state.SetLabel(
            fmt::format("beta {}, sigma {}: {} of {}", beta, sigma, record.mistaken, record.under));
      }
    }
  }
  state.counters["share_mistaken"] = worst;
}

BENCHMARK(sketch_worst_case)
    ->ArgNames({"years", "limit"})
    ->ArgsProduct({{100, 200, 1000}, {50, 125, 150}})
    ->Unit(benchmark::kSecond);
BENCHMARK(stage)->DenseRange(0, 8);
BENCHMARK(sketch_errors)
    ->ArgNames({"years", "limit", "bandwidth"})
    ->Args({200, 125, 1})
    ->ArgsProduct({{100, 200, 2048}, {50, 150}, {3}})
    ->Unit(benchmark::kSecond);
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
