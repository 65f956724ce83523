// Not timings: what the sketch catches, and how often it is wrong. Limits of the CV are in hundredths.
#include <benchmark/benchmark.h>

#include "host/analyses/randomization/jobs.hpp"
#include "host/core/text.hpp"
#include "kernels/cpu/probes.hpp"

namespace shoal {
namespace {

/// The first three arguments are the years and the CV's limits. `years_in_all` sets the number of attempts.
kernels::cpu::SketchRecord sketch_under(const benchmark::State& state, const Names& assignments,
                                        std::int64_t years_in_all) {
  Config config;
  config.set(fmt::format("years={}", state.range(0)));
  config.set(fmt::format("filter.cv=[{}e-2,{}e-2]", state.range(1), state.range(2)));
  config.set("fixed.length=50");
  for (const std::string& assignment : assignments) config.set(assignment);
  const auto job = make_run_job(forage_fish(), settings_from<RunSettings>(config), Team());
  return kernels::cpu::sketch_record(job->prepare(0, Team()).experiment, years_in_all / state.range(0));
}

/// From the fitted density, at some times its bandwidth.
void sketch_errors(benchmark::State& state) {
  kernels::cpu::SketchRecord record;
  for ([[maybe_unused]] auto iteration : state)
    record = sketch_under(state, {fmt::format("density.bandwidth={}", state.range(3))}, 4'000'000'000);
  state.counters["share_caught"] = static_cast<double>(record.caught) / static_cast<double>(record.outside);
  state.counters["inside"] = static_cast<double>(record.inside);
  state.counters["mistaken"] = static_cast<double>(record.mistaken);
}

/// At the (β, σ) of a grid where the sketch is wrong most often, among those that can be run.
void sketch_worst_case(benchmark::State& state) {
  constexpr std::int64_t most_attempts_per_series = 1000;
  double worst = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (const double beta : {0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0}) {
      for (const double sigma : {0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8, 1.5}) {
        const auto record = sketch_under(
            state, {fmt::format("fixed.beta={}", beta), fmt::format("fixed.sigma={}", sigma)}, 400'000'000);
        const double share = static_cast<double>(record.mistaken) / static_cast<double>(record.inside);
        if (record.inside * most_attempts_per_series < record.outside || share <= worst) continue;
        worst = share;
        state.SetLabel(
            fmt::format("beta {}, sigma {}: {} of {}", beta, sigma, record.mistaken, record.inside));
      }
    }
  }
  state.counters["share_mistaken"] = worst;
}

BENCHMARK(sketch_errors)
    ->ArgNames({"years", "low", "high", "bandwidth"})
    ->Args({200, 10, 125, 1})
    ->ArgsProduct({{100, 200, 2048}, {10, 30}, {50, 150}, {3}})
    ->Unit(benchmark::kSecond);
BENCHMARK(sketch_worst_case)
    ->ArgNames({"years", "low", "high"})
    ->ArgsProduct({{100, 200, 1000}, {10}, {125, 150}})
    ->ArgsProduct({{100, 200, 1000}, {30}, {50}})
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace shoal
